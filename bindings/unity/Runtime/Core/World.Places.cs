using Throng.Raw;
using static Throng.Library;
using static Throng.Raw.Native;

namespace Throng
{
    public sealed unsafe partial class World
    {
        /// <summary>Adds a region.</summary>
        public RegionId AddRegion(RegionDef def)
        {
            RegionId region;
            using (var world = Use())
            using (var arena = Arena.Begin())
                Check(throng_region_add(world, Given(def, nameof(def)).ToRaw(arena), &region));
            return region;
        }

        /// <summary>A copy of a region's def.</summary>
        public RegionDef GetRegion(RegionId region)
        {
            using (var world = Use())
            {
                ThrongRegionDef raw;
                Check(throng_region_get(world, region, &raw, (uint)sizeof(ThrongRegionDef)));
                return RegionDef.FromRaw(&raw);
            }
        }

        /// <summary>Replaces all of a region's def. Its spots are placed again if the change bears on them.</summary>
        public void SetRegion(RegionId region, RegionDef def)
        {
            using (var world = Use())
            using (var arena = Arena.Begin())
                Check(throng_region_set(world, region, Given(def, nameof(def)).ToRaw(arena)));
        }

        /// <summary>Removes a region.</summary>
        public void RemoveRegion(RegionId region)
        {
            using (var world = Use()) Check(throng_region_remove(world, region));
        }

        /// <summary>Shares 0 to 1,000,000 spots among the regions by area times density. Regions that are added or
        /// changed later get spots at the same rate.</summary>
        public void ShareSpots(int total)
        {
            using (var world = Use()) Check(throng_world_share_spots(world, Unsigned(total, nameof(total))));
        }

        /// <summary>Places a region's spots again, round the obstacles that stand there now.</summary>
        public void RefreshSpots(RegionId region)
        {
            using (var world = Use()) Check(throng_region_refresh_spots(world, region));
        }

        /// <summary>A region's spots.</summary>
        public Spot[] GetSpots(RegionId region)
        {
            using (var world = Use())
                return ReadAll<Spot>((items, capacity, count) =>
                    throng_region_read_spots(world, region, (Spot*)items, capacity, count));
        }

        /// <summary>Where those stand who wait at a region to see to a need, from the head of the line.</summary>
        public Vec3[] GetLine(RegionId region)
        {
            using (var world = Use())
                return ReadAll<Vec3>((items, capacity, count) =>
                    throng_region_read_line(world, region, (Vec3*)items, capacity, count));
        }

        /// <summary>Where those stand who are in an attractor's line, from its head.</summary>
        public Vec3[] GetLine(AttractorId attractor)
        {
            using (var world = Use())
                return ReadAll<Vec3>((items, capacity, count) =>
                    throng_attractor_read_line(world, attractor, (Vec3*)items, capacity, count));
        }

        /// <summary>A region's seats. A region without spots has none.</summary>
        public Spot[] GetSeats(RegionId region)
        {
            using (var world = Use())
                return ReadAll<Spot>((items, capacity, count) =>
                    throng_region_read_seats(world, region, (Spot*)items, capacity, count));
        }

        /// <summary>The edges of the Voronoi cells of a region's spots.</summary>
        public CellEdge[] GetCellEdges(RegionId region)
        {
            using (var world = Use())
                return ReadAll<CellEdge>((items, capacity, count) =>
                    throng_region_read_cells(world, region, (CellEdge*)items, capacity, count));
        }

        /// <summary>Adds an attractor.</summary>
        public AttractorId AddAttractor(AttractorDef def)
        {
            AttractorId attractor;
            using (var world = Use())
            using (var arena = Arena.Begin())
                Check(throng_attractor_add(world, Given(def, nameof(def)).ToRaw(arena), &attractor));
            return attractor;
        }

        /// <summary>A copy of an attractor's def.</summary>
        public AttractorDef GetAttractor(AttractorId attractor)
        {
            using (var world = Use())
            {
                ThrongAttractorDef raw;
                Check(throng_attractor_get(world, attractor, &raw, (uint)sizeof(ThrongAttractorDef)));
                return AttractorDef.FromRaw(&raw);
            }
        }

        /// <summary>Replaces all of an attractor's def. If it has moved, its visits end.</summary>
        public void SetAttractor(AttractorId attractor, AttractorDef def)
        {
            using (var world = Use())
            using (var arena = Arena.Begin())
                Check(throng_attractor_set(world, attractor, Given(def, nameof(def)).ToRaw(arena)));
        }

        /// <summary>Removes an attractor. Visits to it end.</summary>
        public void RemoveAttractor(AttractorId attractor)
        {
            using (var world = Use()) Check(throng_attractor_remove(world, attractor));
        }

        /// <summary>How many are at an attractor, and how many have been.</summary>
        public Attendance GetAttendance(AttractorId attractor)
        {
            Attendance attendance;
            using (var world = Use())
                Check(throng_attractor_get_attendance(world, attractor, &attendance, (uint)sizeof(Attendance)));
            return attendance;
        }

        /// <summary>Adds an obstacle.</summary>
        public ObstacleId AddObstacle(ObstacleDef def)
        {
            ObstacleId obstacle;
            using (var world = Use())
            using (var arena = Arena.Begin())
                Check(throng_obstacle_add(world, Given(def, nameof(def)).ToRaw(arena), &obstacle));
            return obstacle;
        }

        /// <summary>A copy of an obstacle's def, with its present position and open state.</summary>
        public ObstacleDef GetObstacle(ObstacleId obstacle)
        {
            using (var world = Use())
            {
                ThrongObstacleDef raw;
                Check(throng_obstacle_get(world, obstacle, &raw, (uint)sizeof(ThrongObstacleDef)));
                return ObstacleDef.FromRaw(&raw);
            }
        }

        /// <summary>Replaces all of an obstacle's def.</summary>
        public void SetObstacle(ObstacleId obstacle, ObstacleDef def)
        {
            using (var world = Use())
            using (var arena = Arena.Begin())
                Check(throng_obstacle_set(world, obstacle, Given(def, nameof(def)).ToRaw(arena)));
        }

        /// <summary>Removes an obstacle.</summary>
        public void RemoveObstacle(ObstacleId obstacle)
        {
            using (var world = Use()) Check(throng_obstacle_remove(world, obstacle));
        }

        /// <summary>The per-frame call for a player or a vehicle. The rotation is in radians counter-clockwise, and the
        /// velocity in m/s.</summary>
        public void MoveObstacle(ObstacleId obstacle, Vec3 position, float rotation, Vec2 velocity)
        {
            using (var world = Use()) Check(throng_obstacle_move(world, obstacle, &position, rotation, &velocity));
        }

        /// <summary>Opens or shuts an obstacle that serves as a door.</summary>
        public void SetOpen(ObstacleId obstacle, bool open)
        {
            using (var world = Use()) Check(throng_obstacle_set_open(world, obstacle, Flag(open)));
        }

        /// <summary>Adds a link.</summary>
        public LinkId AddLink(LinkDef def)
        {
            LinkId link;
            using (var world = Use())
            using (var arena = Arena.Begin())
                Check(throng_link_add(world, Given(def, nameof(def)).ToRaw(arena), &link));
            return link;
        }

        /// <summary>A link's def, with its ends on the ground.</summary>
        public LinkDef GetLink(LinkId link)
        {
            using (var world = Use())
            {
                ThrongLinkDef raw;
                Check(throng_link_get(world, link, &raw, (uint)sizeof(ThrongLinkDef)));
                return LinkDef.FromRaw(&raw);
            }
        }

        /// <summary>Removes a link.</summary>
        public void RemoveLink(LinkId link)
        {
            using (var world = Use()) Check(throng_link_remove(world, link));
        }
    }
}
