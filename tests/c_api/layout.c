// The size and field offsets of every struct as a 64-bit C compiler sees them. src/ffi/layout.rs has Rust's view.
// This file is also compiled as C++.
#pragma GCC diagnostic push
#pragma GCC diagnostic error "-Wpadded"
#include <throng.h>
#pragma GCC diagnostic pop

#include <stddef.h>

// C99 has no static assertion, but refuses an array of negative length.
#define SIZE(type, bytes) typedef char size_of_##type[sizeof(Throng##type) == (bytes) ? 1 : -1];
#define AT(type, field, bytes) typedef char type##_##field[offsetof(Throng##type, field) == (bytes) ? 1 : -1];

SIZE(Status, 4) SIZE(AgentState, 4) SIZE(EventKind, 4) SIZE(SimdLevel, 4) SIZE(AgentId, 8)

SIZE(AgentBuffers, 80) AT(AgentBuffers, size, 0) AT(AgentBuffers, capacity, 4) AT(AgentBuffers, ids, 8)
AT(AgentBuffers, user_data, 16) AT(AgentBuffers, positions, 24) AT(AgentBuffers, velocities, 32)
AT(AgentBuffers, headings, 40) AT(AgentBuffers, states, 48) AT(AgentBuffers, transforms, 56)
AT(AgentBuffers, transform_def, 64) AT(AgentBuffers, activities, 72)

SIZE(AgentActivity, 12) AT(AgentActivity, kind, 0) AT(AgentActivity, subject, 4) AT(AgentActivity, seated, 8)

SIZE(Orientation, 16) AT(Orientation, facing, 0) AT(Orientation, focus, 4) AT(Orientation, heading, 12)

SIZE(Matrix, 64) AT(Matrix, elements, 0)

SIZE(TransformDef, 32) AT(TransformDef, size, 0) AT(TransformDef, axes, 4) AT(TransformDef, offset, 8)
AT(TransformDef, scale, 20)

SIZE(AgentInfo, 40) AT(AgentInfo, user_data, 0) AT(AgentInfo, position, 8) AT(AgentInfo, velocity, 20)
AT(AgentInfo, heading, 28) AT(AgentInfo, state, 36)

SIZE(Progress, 56) AT(Progress, attractor, 0) AT(Progress, link, 8) AT(Progress, link_exit, 16)
AT(Progress, has_route, 28) AT(Progress, end, 32) AT(Progress, remaining_distance, 44) AT(Progress, waiting_at, 48)

SIZE(Goal, 40) AT(Goal, kind, 0) AT(Goal, on_arrival, 4) AT(Goal, target, 8) AT(Goal, point, 16)
AT(Goal, velocity, 28) AT(Goal, reserved, 36)

SIZE(Desire, 8) AT(Desire, kind, 0) AT(Desire, weight, 4)

SIZE(AgentSettings, 92) AT(AgentSettings, size, 0) AT(AgentSettings, radius, 4) AT(AgentSettings, height, 8)
AT(AgentSettings, speed, 12) AT(AgentSettings, neighbor_distance, 16) AT(AgentSettings, max_neighbors, 20)
AT(AgentSettings, time_horizon, 24) AT(AgentSettings, personal_space, 28) AT(AgentSettings, time_gap, 32)
AT(AgentSettings, max_acceleration, 36) AT(AgentSettings, turn_rate, 40) AT(AgentSettings, arrival_distance, 44)
AT(AgentSettings, priority, 48) AT(AgentSettings, layers, 52) AT(AgentSettings, avoids, 56)
AT(AgentSettings, pinned, 60) AT(AgentSettings, personality, 64) AT(AgentSettings, gait, 68)
AT(AgentSettings, literal_personality, 88)

SIZE(AgentDef, 136) AT(AgentDef, size, 0) AT(AgentDef, position, 4) AT(AgentDef, user_data, 16) AT(AgentDef, goal, 24)
AT(AgentDef, settings, 64) AT(AgentDef, desires, 72) AT(AgentDef, desire_count, 80) AT(AgentDef, deadline, 84)
AT(AgentDef, heading, 88) AT(AgentDef, destination_desire, 92) AT(AgentDef, character, 96)
AT(AgentDef, groups, 104) AT(AgentDef, group_count, 112) AT(AgentDef, loyalty, 116) AT(AgentDef, orientation, 120)

SIZE(AttractorDef, 88) AT(AttractorDef, size, 0) AT(AttractorDef, kind, 4) AT(AttractorDef, position, 8)
AT(AttractorDef, capacity, 20) AT(AttractorDef, min_stay, 24) AT(AttractorDef, max_stay, 28)
AT(AttractorDef, strength, 32) AT(AttractorDef, range, 36) AT(AttractorDef, region, 40) AT(AttractorDef, carrier, 48)
AT(AttractorDef, orientation, 56) AT(AttractorDef, line, 72) AT(AttractorDef, line_count, 80)
AT(AttractorDef, reserved, 84)

SIZE(Attendance, 24) AT(Attendance, visits, 0) AT(Attendance, visitors, 8) AT(Attendance, occupancy, 12)
AT(Attendance, waiting, 16) AT(Attendance, reserved, 20)

SIZE(GroupDef, 24) AT(GroupDef, size, 0) AT(GroupDef, spacing, 4) AT(GroupDef, leader, 8) AT(GroupDef, patience, 16)
AT(GroupDef, reserved, 20)

SIZE(GroupInfo, 40) AT(GroupInfo, leader, 0) AT(GroupInfo, member_count, 8) AT(GroupInfo, radius, 12)
AT(GroupInfo, site, 16) AT(GroupInfo, center, 28) AT(GroupInfo, reserved, 36)

SIZE(Membership, 16) AT(Membership, group, 0) AT(Membership, loyalty, 8) AT(Membership, reserved, 12)

SIZE(BehaviorSettings, 36) AT(BehaviorSettings, size, 0) AT(BehaviorSettings, time_unit, 4)
AT(BehaviorSettings, margin, 8) AT(BehaviorSettings, caution, 12) AT(BehaviorSettings, patience, 16)
AT(BehaviorSettings, hurry, 20) AT(BehaviorSettings, group_steering, 24) AT(BehaviorSettings, literal_influence, 28)
AT(BehaviorSettings, literal_preference, 32)

SIZE(ScheduleDef, 28) AT(ScheduleDef, size, 0) AT(ScheduleDef, kind, 4) AT(ScheduleDef, start, 8)
AT(ScheduleDef, end, 12) AT(ScheduleDef, period, 16) AT(ScheduleDef, factor, 20) AT(ScheduleDef, boost, 24)

SIZE(Influence, 24) AT(Influence, subject, 0) AT(Influence, source, 8) AT(Influence, value, 12)
AT(Influence, chosen, 16) AT(Influence, reserved, 20)

SIZE(Event, 48) AT(Event, time, 0) AT(Event, agent, 8) AT(Event, user_data, 16) AT(Event, subject, 24)
AT(Event, kind, 32) AT(Event, position, 36)

SIZE(GroundDef, 24) AT(GroundDef, size, 0) AT(GroundDef, inset, 4) AT(GroundDef, weld_distance, 8)
AT(GroundDef, step_height, 12) AT(GroundDef, origin, 16)

SIZE(Ring, 16) AT(Ring, corners, 0) AT(Ring, corner_count, 8) AT(Ring, is_hole, 12)

SIZE(GroundInfo, 40) AT(GroundInfo, origin, 0) AT(GroundInfo, area, 24) AT(GroundInfo, island_count, 32)
AT(GroundInfo, triangle_count, 36)

SIZE(Triangle, 36) AT(Triangle, corners, 0)

SIZE(LinkDef, 44) AT(LinkDef, size, 0) AT(LinkDef, start, 4) AT(LinkDef, end, 16) AT(LinkDef, width, 28)
AT(LinkDef, two_way, 32) AT(LinkDef, duration, 36) AT(LinkDef, host_driven, 40)

SIZE(ObstacleDef, 64) AT(ObstacleDef, size, 0) AT(ObstacleDef, corner_count, 4) AT(ObstacleDef, corners, 8)
AT(ObstacleDef, radius, 16) AT(ObstacleDef, position, 20) AT(ObstacleDef, height, 32) AT(ObstacleDef, rotation, 36)
AT(ObstacleDef, velocity, 40) AT(ObstacleDef, open, 48) AT(ObstacleDef, toggle_count, 52)
AT(ObstacleDef, toggle_times, 56)

SIZE(Rect, 16) AT(Rect, low, 0) AT(Rect, high, 8)

SIZE(PatchesInfo, 48) AT(PatchesInfo, time, 0) AT(PatchesInfo, period, 8) AT(PatchesInfo, origin, 16)
AT(PatchesInfo, cell_size, 24) AT(PatchesInfo, columns, 28) AT(PatchesInfo, rows, 32) AT(PatchesInfo, map_count, 36)
AT(PatchesInfo, capacity, 40)

SIZE(CellReport, 28) AT(CellReport, area, 0) AT(CellReport, requested_people, 4) AT(CellReport, requested_mobility, 8)
AT(CellReport, walking, 12) AT(CellReport, standing, 16) AT(CellReport, meets_density, 20)
AT(CellReport, meets_mobility, 24)

SIZE(DensityMap, 32) AT(DensityMap, size, 0) AT(DensityMap, time, 4) AT(DensityMap, density, 8)
AT(DensityMap, mobilities, 16) AT(DensityMap, mobility, 24) AT(DensityMap, reserved, 28)

SIZE(StandingArea, 40) AT(StandingArea, size, 0) AT(StandingArea, corner_count, 4) AT(StandingArea, corners, 8)
AT(StandingArea, weight, 16) AT(StandingArea, facing, 20) AT(StandingArea, focus, 24) AT(StandingArea, heading, 32)
AT(StandingArea, reserved, 36)

SIZE(PatchesDef, 88) AT(PatchesDef, size, 0) AT(PatchesDef, cell_size, 4) AT(PatchesDef, origin, 8)
AT(PatchesDef, columns, 16) AT(PatchesDef, rows, 20) AT(PatchesDef, period, 24) AT(PatchesDef, map_count, 28)
AT(PatchesDef, maps, 32) AT(PatchesDef, day_length, 40) AT(PatchesDef, entrance_count, 44) AT(PatchesDef, entrances, 48)
AT(PatchesDef, standing_elsewhere, 56) AT(PatchesDef, standing_area_count, 60) AT(PatchesDef, standing_areas, 64)
AT(PatchesDef, radius, 72) AT(PatchesDef, min_height, 76) AT(PatchesDef, seed, 80)

SIZE(Brush, 32) AT(Brush, size, 0) AT(Brush, center, 4) AT(Brush, radius, 12) AT(Brush, density, 16)
AT(Brush, mobility, 20) AT(Brush, softness, 24) AT(Brush, map, 28)

SIZE(DensityBlock, 40) AT(DensityBlock, size, 0) AT(DensityBlock, map, 4) AT(DensityBlock, column, 8)
AT(DensityBlock, row, 12) AT(DensityBlock, columns, 16) AT(DensityBlock, rows, 20) AT(DensityBlock, density, 24)
AT(DensityBlock, mobilities, 32)

SIZE(PathInfo, 8) AT(PathInfo, length, 0) AT(PathInfo, complete, 4)

SIZE(RayEnd, 24) AT(RayEnd, point, 0) AT(RayEnd, hit, 12) AT(RayEnd, wall_normal, 16)

SIZE(Line, 24) AT(Line, start, 0) AT(Line, end, 12)

SIZE(RegionDef, 112) AT(RegionDef, size, 0) AT(RegionDef, corner_count, 4) AT(RegionDef, corners, 8)
AT(RegionDef, height, 16) AT(RegionDef, cost, 20) AT(RegionDef, density, 24) AT(RegionDef, spot_count, 28)
AT(RegionDef, clearance, 32) AT(RegionDef, seat_count, 36) AT(RegionDef, seats, 40) AT(RegionDef, functions, 48)
AT(RegionDef, function_count, 56) AT(RegionDef, reserved, 60) AT(RegionDef, orientation, 64)
AT(RegionDef, seat_headings, 80) AT(RegionDef, line, 88) AT(RegionDef, seat_heading_count, 96)
AT(RegionDef, line_count, 100) AT(RegionDef, needs_only, 104) AT(RegionDef, reserved_too, 108)

SIZE(SceneInfo, 12) AT(SceneInfo, seconds, 0) AT(SceneInfo, step_rate, 4) AT(SceneInfo, warning_count, 8)

SIZE(CategoryDef, 64) AT(CategoryDef, size, 0) AT(CategoryDef, share, 4) AT(CategoryDef, low, 8)
AT(CategoryDef, high, 16) AT(CategoryDef, ocean_deviation, 24) AT(CategoryDef, trait_count, 44)
AT(CategoryDef, traits, 48)
AT(CategoryDef, min_group_size, 56) AT(CategoryDef, max_group_size, 60)

SIZE(SpawnerDef, 40) AT(SpawnerDef, size, 0) AT(SpawnerDef, count, 4) AT(SpawnerDef, region, 8)
AT(SpawnerDef, rate, 16) AT(SpawnerDef, start, 20) AT(SpawnerDef, on_spots, 24) AT(SpawnerDef, category_count, 28)
AT(SpawnerDef, categories, 32)

SIZE(Vec2, 8) AT(Vec2, x, 0) AT(Vec2, y, 4)

SIZE(Vec3, 12) AT(Vec3, x, 0) AT(Vec3, y, 4) AT(Vec3, z, 8)

SIZE(DVec3, 24) AT(DVec3, x, 0) AT(DVec3, y, 8) AT(DVec3, z, 16)

SIZE(WorldDef, 32) AT(WorldDef, size, 0) AT(WorldDef, threads, 4) AT(WorldDef, seed, 8) AT(WorldDef, simd, 16)
AT(WorldDef, step_rate, 20) AT(WorldDef, max_steps_per_call, 24) AT(WorldDef, route_budget, 28)

SIZE(WorldInfo, 56) AT(WorldInfo, origin, 0) AT(WorldInfo, time, 24) AT(WorldInfo, step_count, 32)
AT(WorldInfo, agent_count, 40) AT(WorldInfo, threads, 48) AT(WorldInfo, simd, 52)

SIZE(Ocean, 20) AT(Ocean, openness, 0) AT(Ocean, conscientiousness, 4) AT(Ocean, extraversion, 8)
AT(Ocean, agreeableness, 12) AT(Ocean, neuroticism, 16)

SIZE(Topic, 8) AT(Topic, keyword, 0) AT(Topic, weight, 4)

SIZE(Need, 20) AT(Need, keyword, 0) AT(Need, decay, 4) AT(Need, threshold, 8) AT(Need, refill, 12) AT(Need, level, 16)

SIZE(Character, 80) AT(Character, size, 0) AT(Character, ocean, 4) AT(Character, interests, 24) AT(Character, needs, 32)
AT(Character, interest_count, 40) AT(Character, need_count, 44) AT(Character, ocean_gait, 48)
AT(Character, priorities, 52) AT(Character, score_weights, 64) AT(Character, reserved, 76)

SIZE(CvtDef, 48) AT(CvtDef, size, 0) AT(CvtDef, ring_count, 4) AT(CvtDef, corner_counts, 8) AT(CvtDef, corners, 16)
AT(CvtDef, method, 24) AT(CvtDef, tolerance, 28) AT(CvtDef, max_evaluations, 32) AT(CvtDef, threads, 36)
AT(CvtDef, simd, 40) AT(CvtDef, reserved, 44)

SIZE(CvtReport, 32) AT(CvtReport, energy, 0) AT(CvtReport, first_gradient, 8) AT(CvtReport, gradient, 16)
AT(CvtReport, evaluations, 24) AT(CvtReport, converged, 28)

SIZE(Cell, 24) AT(Cell, mass, 0) AT(Cell, centroid, 4) AT(Cell, energy, 12) AT(Cell, gradient, 16)

SIZE(CellEdge, 24) AT(CellEdge, start, 0) AT(CellEdge, end, 8) AT(CellEdge, cell, 16) AT(CellEdge, ring, 20)

SIZE(Gait, 20) AT(Gait, neighbor_distance, 0) AT(Gait, max_neighbors, 4) AT(Gait, time_horizon, 8)
AT(Gait, personal_space, 12) AT(Gait, speed, 16)

SIZE(TraitLevel, 12) AT(TraitLevel, which, 0) AT(TraitLevel, level, 4) AT(TraitLevel, deviation, 8)

SIZE(Spot, 24) AT(Spot, holder, 0) AT(Spot, position, 8) AT(Spot, reserved, 20)

SIZE(Reservation, 40) AT(Reservation, region, 0) AT(Reservation, spot, 8) AT(Reservation, seat, 12)
AT(Reservation, position, 16) AT(Reservation, for_need, 28) AT(Reservation, keyword, 32) AT(Reservation, reserved, 36)

SIZE(Timings, 48) AT(Timings, total, 0) AT(Timings, changes, 4) AT(Timings, deciding, 8) AT(Timings, routing, 12)
AT(Timings, following, 16) AT(Timings, groups, 20) AT(Timings, hazards, 24) AT(Timings, sorting, 28)
AT(Timings, steering, 32) AT(Timings, moving, 36) AT(Timings, arrivals, 40) AT(Timings, active_agents, 44)

SIZE(PointOfInterest, 16) AT(PointOfInterest, position, 0) AT(PointOfInterest, radius, 12)

int main(void) { return throng_abi_version() == THRONG_ABI_VERSION ? 0 : 1; }
