using System;
using Throng.Raw;
using static Throng.Library;
using static Throng.Raw.Native;

namespace Throng
{
    /// <summary>An area to spawn in, walk to, stand in, or make routes shun or seek.</summary>
    public sealed unsafe class RegionDef
    {
        /// <summary>The outline in metres: 3 to 4,096 corners, of either winding, not crossing itself.</summary>
        public Vec2[] Corners { get; set; } = Array.Empty<Vec2>();
        /// <summary>Picks the floor where several lie under the outline: the nearest, in metres. Default 0.</summary>
        public float Height { get; set; }
        /// <summary>What a metre walked here costs a route, 0.1 to 1,000. Other ground costs 1. Default 1.</summary>
        public float Cost { get; set; } = 1;
        /// <summary>How crowded it is meant to be, 0 to 1. It weighs its part of the spots. Default 0.6.</summary>
        public float Density { get; set; } = 0.6f;
        /// <summary>From 0 to 1,000,000. Default null: its part of <see cref="World.ShareSpots"/>.</summary>
        public int? SpotCount { get; set; }
        /// <summary>The least distance from a spot to a wall or obstacle, in metres, 0 to 5. Default 0.3.</summary>
        public float Clearance { get; set; } = 0.3f;
        /// <summary>Up to 10,000 points within the outline. Whoever takes a spot goes to the free seat nearest to it.
        /// Default: none.</summary>
        public Vec2[] Seats { get; set; } = Array.Empty<Vec2>();
        /// <summary>What it offers to interests and needs, up to 64. Default: none.</summary>
        public Topic[] Functions { get; set; } = Array.Empty<Topic>();
        /// <summary>Whether people come only to see to a need. Default false.</summary>
        public bool NeedsOnly { get; set; }
        /// <summary>What people face on its spots and seats. Default: what they came for.</summary>
        public Orientation Orientation { get; set; }
        /// <summary>A heading for each seat, in radians counter-clockwise from +x. Default: none.</summary>
        public float[] SeatHeadings { get; set; } = Array.Empty<float>();
        /// <summary>Up to 256 corners of the line in which people wait, from its head. Default none: it lays itself
        /// out.</summary>
        public Vec2[] Line { get; set; } = Array.Empty<Vec2>();

        internal ThrongRegionDef* ToRaw(Arena arena)
        {
            var raw = (ThrongRegionDef*)arena.Allocate(1, sizeof(ThrongRegionDef));
            Check(throng_region_def_init(raw, (uint)sizeof(ThrongRegionDef)));
            raw->corners = (Vec2*)arena.Copy(Corners, out raw->corner_count);
            raw->height = Height;
            raw->cost = Cost;
            raw->density = Density;
            if (SpotCount.HasValue) raw->spot_count = Unsigned(SpotCount.Value, nameof(SpotCount));
            raw->clearance = Clearance;
            raw->seats = (Vec2*)arena.Copy(Seats, out raw->seat_count);
            raw->functions = (Topic*)arena.Copy(Functions, out raw->function_count);
            raw->needs_only = Flag(NeedsOnly);
            raw->orientation = Orientation;
            raw->seat_headings = (float*)arena.Copy(SeatHeadings, out raw->seat_heading_count);
            raw->line = (Vec2*)arena.Copy(Line, out raw->line_count);
            return raw;
        }

        internal static RegionDef FromRaw(ThrongRegionDef* raw) => new RegionDef
        {
            Corners = Arena.ToArray<Vec2>(raw->corners, raw->corner_count),
            Height = raw->height,
            Cost = raw->cost,
            Density = raw->density,
            SpotCount = raw->spot_count == THRONG_SHARED ? (int?)null : (int)raw->spot_count,
            Clearance = raw->clearance,
            Seats = Arena.ToArray<Vec2>(raw->seats, raw->seat_count),
            Functions = Arena.ToArray<Topic>(raw->functions, raw->function_count),
            NeedsOnly = raw->needs_only != 0,
            Orientation = raw->orientation,
            SeatHeadings = Arena.ToArray<float>(raw->seat_headings, raw->seat_heading_count),
            Line = Arena.ToArray<Vec2>(raw->line, raw->line_count),
        };
    }

    /// <summary>A place that agents visit by desire.</summary>
    public sealed unsafe class AttractorDef
    {
        /// <summary>Any number that the host chooses; desires name it. Default 0.</summary>
        public uint Kind { get; set; }
        /// <summary>Where it is, within 2 m of the ground.</summary>
        public Vec3 Position { get; set; }
        /// <summary>Most visitors at once, counting those on their way, 0 to 1,000,000. Default 10.</summary>
        public int Capacity { get; set; } = 10;
        /// <summary>The shortest stay in seconds, 0 to 10,000,000. Default 10.</summary>
        public float MinStay { get; set; } = 10;
        /// <summary>The longest stay in seconds, from the shortest to 10,000,000. Default 30.</summary>
        public float MaxStay { get; set; } = 30;
        /// <summary>The factor on its influence, -1 to 100. Below 0 it is a repeller. Default 1.</summary>
        public float Strength { get; set; } = 1;
        /// <summary>How far a repeller reaches, in metres, 0.1 to 100. Default 6.</summary>
        public float Range { get; set; } = 6;
        /// <summary>The region on whose spots visitors stand. Default none: they spread round the position.</summary>
        public RegionId Region { get; set; }
        /// <summary>An agent with whom it moves and goes, in place of position and region. Default: none.</summary>
        public AgentId Carrier { get; set; }
        /// <summary>What its visitors face. Default: what its region says, or else its position.</summary>
        public Orientation Orientation { get; set; }
        /// <summary>Up to 256 corners of the line in which people wait, from its head. Default none: it has its
        /// region's, or lays itself out.</summary>
        public Vec2[] Line { get; set; } = Array.Empty<Vec2>();

        internal ThrongAttractorDef* ToRaw(Arena arena)
        {
            var raw = (ThrongAttractorDef*)arena.Allocate(1, sizeof(ThrongAttractorDef));
            Check(throng_attractor_def_init(raw, (uint)sizeof(ThrongAttractorDef)));
            raw->kind = Kind;
            raw->position = Position;
            raw->capacity = Unsigned(Capacity, nameof(Capacity));
            raw->min_stay = MinStay;
            raw->max_stay = MaxStay;
            raw->strength = Strength;
            raw->range = Range;
            raw->region = Region;
            raw->carrier = Carrier;
            raw->orientation = Orientation;
            raw->line = (Vec2*)arena.Copy(Line, out raw->line_count);
            return raw;
        }

        internal static AttractorDef FromRaw(ThrongAttractorDef* raw) => new AttractorDef
        {
            Kind = raw->kind,
            Position = raw->position,
            Capacity = (int)raw->capacity,
            MinStay = raw->min_stay,
            MaxStay = raw->max_stay,
            Strength = raw->strength,
            Range = raw->range,
            Region = raw->region,
            Carrier = raw->carrier,
            Orientation = raw->orientation,
            Line = Arena.ToArray<Vec2>(raw->line, raw->line_count),
        };
    }

    /// <summary>Something solid that the host owns: a crate, a door, the player. While slower than 0.05 m/s it is cut
    /// out of the ground, and routes lead round it. Otherwise agents dodge it.</summary>
    public sealed unsafe class ObstacleDef
    {
        /// <summary>The outline in metres about the position, 3 to 4,096 corners. Default none: a disc.</summary>
        public Vec2[] Corners { get; set; } = Array.Empty<Vec2>();
        /// <summary>The disc's radius in metres, 0.01 to 100. Default 0.5.</summary>
        public float Radius { get; set; } = 0.5f;
        /// <summary>Where it stands.</summary>
        public Vec3 Position { get; set; }
        /// <summary>How far it reaches above and below the position, in metres, 0.1 to 1,000. Default 1.5.</summary>
        public float Height { get; set; } = 1.5f;
        /// <summary>The outline's turn, in radians counter-clockwise. Default 0.</summary>
        public float Rotation { get; set; }
        /// <summary>In m/s, up to 50. The world carries it along between the host's updates. Default: zero.</summary>
        public Vec2 Velocity { get; set; }
        /// <summary>Whether it lets everybody through, as an open door does. Default false.</summary>
        public bool Open { get; set; }
        /// <summary>World times in seconds, ascending, at which it opens if shut and shuts if open.</summary>
        public float[] ToggleTimes { get; set; } = Array.Empty<float>();

        internal ThrongObstacleDef* ToRaw(Arena arena)
        {
            var raw = (ThrongObstacleDef*)arena.Allocate(1, sizeof(ThrongObstacleDef));
            Check(throng_obstacle_def_init(raw, (uint)sizeof(ThrongObstacleDef)));
            raw->corners = (Vec2*)arena.Copy(Corners, out raw->corner_count);
            raw->radius = Radius;
            raw->position = Position;
            raw->height = Height;
            raw->rotation = Rotation;
            raw->velocity = Velocity;
            raw->open = Flag(Open);
            raw->toggle_times = (float*)arena.Copy(ToggleTimes, out raw->toggle_count);
            return raw;
        }

        internal static ObstacleDef FromRaw(ThrongObstacleDef* raw) => new ObstacleDef
        {
            Corners = Arena.ToArray<Vec2>(raw->corners, raw->corner_count),
            Radius = raw->radius,
            Position = raw->position,
            Height = raw->height,
            Rotation = raw->rotation,
            Velocity = raw->velocity,
            Open = raw->open != 0,
            ToggleTimes = Arena.ToArray<float>(raw->toggle_times, raw->toggle_count),
        };
    }

    /// <summary>A way between two points that the ground does not join: a jump, a ladder, a lift.</summary>
    public sealed unsafe class LinkDef
    {
        /// <summary>The middle of its entrance, within 2 m of the ground.</summary>
        public Vec3 Start { get; set; }
        /// <summary>The middle of its exit, within 2 m of the ground and at least 0.01 m from the start.</summary>
        public Vec3 End { get; set; }
        /// <summary>In metres, 0.01 to 100. Wider agents cannot use it. Default 1.</summary>
        public float Width { get; set; } = 1;
        /// <summary>Whether it also leads from the end to the start. Default true.</summary>
        public bool TwoWay { get; set; } = true;
        /// <summary>Seconds that a crossing takes, 0.01 to 10,000. Default null: the agent's speed decides.</summary>
        public float? Duration { get; set; }
        /// <summary>Whether an agent stays on it until <see cref="World.FinishLink"/>. Default false.</summary>
        public bool HostDriven { get; set; }

        internal ThrongLinkDef* ToRaw(Arena arena)
        {
            var raw = (ThrongLinkDef*)arena.Allocate(1, sizeof(ThrongLinkDef));
            Check(throng_link_def_init(raw, (uint)sizeof(ThrongLinkDef)));
            raw->start = Start;
            raw->end = End;
            raw->width = Width;
            raw->two_way = Flag(TwoWay);
            raw->duration = OrUnset(Duration);
            raw->host_driven = Flag(HostDriven);
            return raw;
        }

        internal static LinkDef FromRaw(ThrongLinkDef* raw) => new LinkDef
        {
            Start = raw->start,
            End = raw->end,
            Width = raw->width,
            TwoWay = raw->two_way != 0,
            Duration = OrNull(raw->duration),
            HostDriven = raw->host_driven != 0,
        };
    }
}
