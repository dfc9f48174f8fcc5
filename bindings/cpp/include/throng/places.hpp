// Regions, attractors, obstacles and spawners. To change one field of a def, start from `def` and pass it to `set`.

#pragma once

#include "detail/calls.hpp"

namespace throng {

/// A view of one region, from `World::region`.
class Region : public detail::View<RegionId> {
public:
    using View::View;

    Result<RegionDef> def() const { return detail::get_sized<RegionDef>(throng_region_get, world_, id_); }
    Result<std::vector<Spot>> spots() const { return detail::list<Spot>(throng_region_read_spots, world_, id_); }
    Result<std::vector<Spot>> seats() const { return detail::list<Spot>(throng_region_read_seats, world_, id_); }

    /// Where those stand who wait to see to a need here, from the head of the line.
    Result<std::vector<Vec3>> line() const { return detail::list<Vec3>(throng_region_read_line, world_, id_); }

    /// The edges of its spots' Voronoi cells.
    Result<std::vector<CellEdge>> cells() const {
        return detail::list<CellEdge>(throng_region_read_cells, world_, id_);
    }

    /// Its spots are placed again if the change bears on them.
    Result<> set(const RegionDef& to) {
        return detail::outcome(throng_region_set(world_, id_, detail::address(detail::ToC().value(to))));
    }

    /// Places its spots again, round the obstacles that stand there now.
    Result<> refresh_spots() { return detail::outcome(throng_region_refresh_spots(world_, id_)); }
};

/// A view of one attractor, from `World::attractor`.
class Attractor : public detail::View<AttractorId> {
public:
    using View::View;

    Result<AttractorDef> def() const { return detail::get_sized<AttractorDef>(throng_attractor_get, world_, id_); }

    Result<Attendance> attendance() const {
        return detail::get_sized<Attendance>(throng_attractor_get_attendance, world_, id_);
    }

    /// Where those stand who are in its line, from its head.
    Result<std::vector<Vec3>> line() const { return detail::list<Vec3>(throng_attractor_read_line, world_, id_); }

    /// If it has moved, its visits end and those on their way go to the new place.
    Result<> set(const AttractorDef& to) {
        return detail::outcome(throng_attractor_set(world_, id_, detail::address(detail::ToC().value(to))));
    }
};

/// A view of one obstacle, from `World::obstacle`.
class Obstacle : public detail::View<ObstacleId> {
public:
    using View::View;

    /// With its current position and open state.
    Result<ObstacleDef> def() const { return detail::get_sized<ObstacleDef>(throng_obstacle_get, world_, id_); }

    Result<> set(const ObstacleDef& to) {
        return detail::outcome(throng_obstacle_set(world_, id_, detail::address(detail::ToC().value(to))));
    }

    /// The per-frame call for a player or a vehicle. Pass the true velocity: at zero the ground is cut afresh.
    Result<> move(Vec3 position, float rotation, Vec2 velocity) {
        return detail::outcome(throng_obstacle_move(world_, id_, &position, rotation, &velocity));
    }

    Result<> set_open(bool open) { return detail::outcome(throng_obstacle_set_open(world_, id_, open ? 1 : 0)); }
};

/// A view of one spawner, from `World::spawner`.
class Spawner : public detail::View<SpawnerId> {
public:
    using View::View;

    /// As it runs: `start` is no earlier than its adding, and it has at least one category. If it has stopped because
    /// something that it names is gone, `count` is the number that it placed.
    Result<SpawnerDef> def() const {
        ThrongSpawnerDef found{};
        std::vector<std::uint64_t> storage;
        const Result<> read =
            detail::read_into(storage, throng_spawner_get, world_, id_, &found, detail::size_of<ThrongSpawnerDef>);
        if (!read) return read.error();
        return detail::from_c<SpawnerDef>(found);
    }

    /// How many it has placed so far. Those who find no room wait for it.
    Result<std::uint32_t> spawned_count() const {
        return detail::get<std::uint32_t>(throng_spawner_get_spawned_count, world_, id_);
    }
};

}  // namespace throng
