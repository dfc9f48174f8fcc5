using Throng.Raw;
using static Throng.Library;
using static Throng.Raw.Native;

namespace Throng
{
    /// <summary>Settings that last for a world's life.</summary>
    public sealed unsafe class WorldDef
    {
        /// <summary>Threads that share a step, 0 to 256: 1 starts none, 0 takes one per core. Default 1.</summary>
        public int Threads { get; set; } = 1;
        /// <summary>Seeds every random choice. Default 1.</summary>
        public ulong Seed { get; set; } = 1;
        /// <summary>A level that this processor has. Results do not depend on it. Default: the best.</summary>
        public SimdLevel Simd { get; set; }
        /// <summary>Inner steps per simulated second, 10 to 240. Default 30.</summary>
        public int StepRate { get; set; } = 30;
        /// <summary>Most inner steps that one call takes, 1 to 1,000. Further time is dropped. Default 4.</summary>
        public int MaxStepsPerCall { get; set; } = 4;
        /// <summary>Route-search work per inner step, in triangles visited, 100 to 1,000,000,000. Each agent adds 7 to
        /// it. Default 20,000.</summary>
        public int RouteBudget { get; set; } = 20000;

        internal ThrongWorldDef* ToRaw(Arena arena)
        {
            var raw = (ThrongWorldDef*)arena.Allocate(1, sizeof(ThrongWorldDef));
            Check(throng_world_def_init(raw, (uint)sizeof(ThrongWorldDef)));
            raw->threads = Unsigned(Threads, nameof(Threads));
            raw->seed = Seed;
            raw->simd = (uint)Simd;
            raw->step_rate = Unsigned(StepRate, nameof(StepRate));
            raw->max_steps_per_call = Unsigned(MaxStepsPerCall, nameof(MaxStepsPerCall));
            raw->route_budget = Unsigned(RouteBudget, nameof(RouteBudget));
            return raw;
        }
    }

    /// <summary>Settings for every agent's influence map, and for all groups.</summary>
    public sealed unsafe class BehaviorSettings
    {
        /// <summary>The seconds in one unit of spare time, 0.01 to 1,000,000. Default 60.</summary>
        public float TimeUnit { get; set; } = 60;
        /// <summary>Seconds by which agents plan to be early, 0 to 10,000,000. Default 5.</summary>
        public float Margin { get; set; } = 5;
        /// <summary>The share by which agents expect the crowd to lengthen a walk, 0 to 10. Default 0.2.</summary>
        public float Caution { get; set; } = 0.2f;
        /// <summary>The longest wait at a full attractor, in seconds, 0 to 10,000,000. Default 600.</summary>
        public float Patience { get; set; } = 600;
        /// <summary>The factor on the speed of an agent that is late, 1 to 10. Default 1.5.</summary>
        public float Hurry { get; set; } = 1.5f;
        /// <summary>Whether groups keep formation and avoid each other as wholes. Default true.</summary>
        public bool GroupSteering { get; set; } = true;
        /// <summary>Whether attractors and groups are weighed exactly as in the paper: with no regard to the walk, no
        /// memory and no lines. Default false.</summary>
        public bool LiteralInfluence { get; set; }
        /// <summary>Whether regions are chosen exactly as in the paper: by strict priorities, with no regard to the walk
        /// or a deadline, and no lines. Default false.</summary>
        public bool LiteralPreference { get; set; }

        internal ThrongBehaviorSettings* ToRaw(Arena arena)
        {
            var raw = (ThrongBehaviorSettings*)arena.Allocate(1, sizeof(ThrongBehaviorSettings));
            Check(throng_behavior_settings_init(raw, (uint)sizeof(ThrongBehaviorSettings)));
            raw->time_unit = TimeUnit;
            raw->margin = Margin;
            raw->caution = Caution;
            raw->patience = Patience;
            raw->hurry = Hurry;
            raw->group_steering = Flag(GroupSteering);
            raw->literal_influence = Flag(LiteralInfluence);
            raw->literal_preference = Flag(LiteralPreference);
            return raw;
        }

        internal static BehaviorSettings FromRaw(ThrongBehaviorSettings* raw) => new BehaviorSettings
        {
            TimeUnit = raw->time_unit,
            Margin = raw->margin,
            Caution = raw->caution,
            Patience = raw->patience,
            Hurry = raw->hurry,
            GroupSteering = raw->group_steering != 0,
            LiteralInfluence = raw->literal_influence != 0,
            LiteralPreference = raw->literal_preference != 0,
        };
    }

    /// <summary>How positions and headings become render matrices.</summary>
    public sealed unsafe class TransformDef
    {
        /// <summary>The engine's axes and unit, and the way that its models face. Default: Unity's.</summary>
        public Axes Axes { get; set; }
        /// <summary>Added to every position, in the engine's own axes and unit: the ground's origin, and the height of
        /// the model's pivot. Default: zero.</summary>
        public Vec3 Offset { get; set; }
        /// <summary>Stretches the model along its own axes. Default: 1 each.</summary>
        public Vec3 Scale { get; set; } = new Vec3(1, 1, 1);

        internal void ToRaw(ThrongTransformDef* raw)
        {
            Check(throng_transform_def_init(raw, (uint)sizeof(ThrongTransformDef)));
            raw->axes = (uint)Axes;
            raw->offset = Offset;
            raw->scale = Scale;
        }
    }
}
