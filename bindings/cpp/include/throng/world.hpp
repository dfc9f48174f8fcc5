// The simulation.

#pragma once

#include "agent.hpp"
#include "ground.hpp"
#include "patches.hpp"
#include "places.hpp"
#include "scene.hpp"

namespace throng {

/// How a restored world goes on.
enum class Continuation {
    /// Bit for bit as the saved one does: the very same simulation code saved it, by a hash of the source.
    exact,
    /// With everything in it, but agents find their routes again: other simulation code saved it.
    rebuilt,
};

/// Owns a simulation, and joins its threads when destroyed. Any thread may call it, one at a time.
///
/// Calls that fill a container of yours are those for every frame: they do not allocate once it has grown, and they
/// leave it empty when they fail.
class World {
public:
    /// Holds nothing: its calls fail.
    World() = default;
    /// Takes over a world from the C API.
    explicit World(ThrongWorld* world) : world_(world) {}

    /// An empty world on its own copy of the ground.
    static Result<World> create(const Ground& ground, const WorldDef& def = {}) {
        return make(throng_world_create, def, ground.native());
    }

    /// From a TOML or JSON scene file, whose world settings replace the def's. The path is UTF-8.
    static Result<World> from_scene_file(const std::string& path, const WorldDef& def = {}) {
        return make(throng_world_create_from_scene_file, def, path.c_str());
    }

    /// From a scene's text. Paths in it are relative to `folder`, or to the working directory if that is empty.
    static Result<World> from_scene_text(const std::string& text, const std::string& folder = {},
                                         const WorldDef& def = {}) {
        return make(throng_world_create_from_scene_text, def, text.c_str(), folder.empty() ? nullptr : folder.c_str());
    }

    // Snapshots.

    /// The whole world: its ground too, and its scene's names and script. It fails while a bake is under way.
    Result<std::vector<std::uint8_t>> save() const { return detail::list<std::uint8_t>(throng_world_save, native()); }

    /// Becomes the world in a snapshot, with its ids, and keeps only its threads and SIMD level.
    Result<Continuation> restore(Span<std::uint8_t> snapshot) {
        const Result<std::uint32_t> exact = detail::get<std::uint32_t>(throng_world_restore, native(), snapshot.data(),
                                                                       detail::count_of(snapshot.size()));
        if (!exact) return exact.error();
        return *exact ? Continuation::exact : Continuation::rebuilt;
    }

    /// Like `restore`, into a new world. The def gives only the threads and the SIMD level.
    static Result<World> from_snapshot(Span<std::uint8_t> snapshot, const WorldDef& def = {},
                                       Continuation* continuation = nullptr) {
        std::uint32_t exact = 0;
        Result<World> world =
            make(throng_world_create_from_snapshot, def, snapshot.data(), detail::count_of(snapshot.size()), &exact);
        if (world && continuation) *continuation = exact ? Continuation::exact : Continuation::rebuilt;
        return world;
    }

    // A frame.

    /// Advances by a frame of any length, in fixed inner steps, and gives how many it took.
    Result<std::uint32_t> step(float seconds) {
        return detail::get<std::uint32_t>(throng_world_step, native(), seconds);
    }

    /// Takes exactly one inner step: for fixed-rate and lockstep hosts.
    Result<> step_once() { return detail::outcome(throng_world_step_once(native())); }

    /// Begins `step` on a thread of the world's own. Until `finish_step`, other calls give `ErrorCode::stepping`.
    Result<> begin_step(float seconds) { return detail::outcome(throng_world_begin_step(native(), seconds)); }

    /// Waits for the step that was begun, if any, and gives how many inner steps it took.
    Result<std::uint32_t> finish_step() { return detail::get<std::uint32_t>(throng_world_finish_step, native()); }

    /// Makes the decisions and finds the routes that the next steps would spread out. For a loading screen.
    Result<> prepare() { return detail::outcome(throng_world_prepare(native())); }

    /// Reads every agent.
    Result<> read(Agents& agents) const { return detail::read_people(agents, throng_agents_read, native()); }

    /// Replaces `events` with all that wait, oldest first.
    Result<> poll(std::vector<Event>& events) {
        events.clear();
        constexpr std::uint32_t batch_size = 64;
        ThrongEvent batch[batch_size];
        for (std::uint32_t count = batch_size; count == batch_size;) {
            const ThrongStatus status =
                throng_world_poll_events(native(), batch, detail::size_of<ThrongEvent>, batch_size, &count);
            if (status != THRONG_STATUS_OK) return detail::failure(status);
            for (std::uint32_t i = 0; i < count; i++) events.push_back(detail::from_c<Event>(batch[i]));
        }
        return {};
    }

    // Agents.

    Result<AgentId> spawn(const AgentDef& def) {
        return detail::get<AgentId>(throng_agents_spawn, native(), detail::address(detail::ToC().value(def)), 1u);
    }

    /// Spawns all of them, or none if any def is faulty.
    Result<std::vector<AgentId>> spawn_all(Span<AgentDef> defs) {
        return detail::fill_array<AgentId>("the number of defs", defs.size(), detail::no_number, [&](auto* ids) {
            return throng_agents_spawn(native(), detail::ToC().array(defs), detail::count_of(defs.size()), ids);
        });
    }

    /// Removes all of them, or none if any id is stale.
    Result<> remove_all(Span<AgentId> agents) {
        return detail::outcome(
            throng_agents_remove(native(), detail::ToC().array(agents), detail::count_of(agents.size())));
    }

    /// Gives `agents[i]` the goal `goals[i]`, or changes none if any id or goal is faulty.
    Result<> set_goals(Span<AgentId> agents, Span<Goal> goals) {
        if (Result<> fits = detail::expect_length("goals", goals.size(), agents.size()); !fits) return fits;
        detail::ToC in_c;
        return detail::outcome(
            throng_agents_set_goals(native(), in_c.array(agents), in_c.array(goals), detail::count_of(goals.size())));
    }

    /// A link's def, with its ends on the ground.
    Result<LinkDef> link(LinkId id) const { return detail::get_sized<LinkDef>(throng_link_get, native(), id.bits()); }

    Result<ScheduleDef> schedule(ScheduleId id) const {
        return detail::get_sized<ScheduleDef>(throng_schedule_get, native(), id.bits());
    }

    // What it holds, in the order of adding until a thing is removed; a later one then takes its place.

    Result<std::vector<RegionId>> regions() const {
        return detail::list<RegionId>(throng_world_read_regions, native());
    }
    Result<std::vector<AttractorId>> attractors() const {
        return detail::list<AttractorId>(throng_world_read_attractors, native());
    }
    /// Doors too.
    Result<std::vector<ObstacleId>> obstacles() const {
        return detail::list<ObstacleId>(throng_world_read_obstacles, native());
    }
    Result<std::vector<LinkId>> links() const { return detail::list<LinkId>(throng_world_read_links, native()); }
    /// Those that have finished too.
    Result<std::vector<SpawnerId>> spawners() const {
        return detail::list<SpawnerId>(throng_world_read_spawners, native());
    }
    Result<std::vector<ScheduleId>> schedules() const {
        return detail::list<ScheduleId>(throng_world_read_schedules, native());
    }

    // Things come and go.

    Result<RegionId> add(const RegionDef& def) { return add_as<RegionId>(throng_region_add, def); }
    Result<AttractorId> add(const AttractorDef& def) { return add_as<AttractorId>(throng_attractor_add, def); }
    Result<ObstacleId> add(const ObstacleDef& def) { return add_as<ObstacleId>(throng_obstacle_add, def); }
    Result<LinkId> add(const LinkDef& def) { return add_as<LinkId>(throng_link_add, def); }
    Result<GroupId> add(const GroupDef& def) { return add_as<GroupId>(throng_group_add, def); }
    Result<ScheduleId> add(const ScheduleDef& def) { return add_as<ScheduleId>(throng_schedule_add, def); }
    /// Whoever is due now is placed at once.
    Result<SpawnerId> add(const SpawnerDef& def) { return add_as<SpawnerId>(throng_spawner_add, def); }

    Result<> remove(AgentId id) { return remove_all({id}); }
    Result<> remove(RegionId id) { return detail::outcome(throng_region_remove(native(), id.bits())); }
    Result<> remove(AttractorId id) { return detail::outcome(throng_attractor_remove(native(), id.bits())); }
    Result<> remove(ObstacleId id) { return detail::outcome(throng_obstacle_remove(native(), id.bits())); }
    Result<> remove(LinkId id) { return detail::outcome(throng_link_remove(native(), id.bits())); }
    /// Its members carry on alone.
    Result<> remove(GroupId id) { return detail::outcome(throng_group_remove(native(), id.bits())); }
    Result<> remove(ScheduleId id) { return detail::outcome(throng_schedule_remove(native(), id.bits())); }
    /// The agents that it placed stay.
    Result<> remove(SpawnerId id) { return detail::outcome(throng_spawner_remove(native(), id.bits())); }

    // Views. They stay valid when the world is moved, and must not outlive it.

    Agent agent(AgentId id) { return {world_.get(), id}; }
    Group group(GroupId id) { return {world_.get(), id}; }
    Region region(RegionId id) { return {world_.get(), id}; }
    Attractor attractor(AttractorId id) { return {world_.get(), id}; }
    Obstacle obstacle(ObstacleId id) { return {world_.get(), id}; }
    Patches patches() { return Patches(world_.get()); }
    Scene scene() { return Scene(world_.get()); }

    const Agent agent(AgentId id) const { return {world_.get(), id}; }
    const Group group(GroupId id) const { return {world_.get(), id}; }
    const Region region(RegionId id) const { return {world_.get(), id}; }
    const Attractor attractor(AttractorId id) const { return {world_.get(), id}; }
    const Obstacle obstacle(ObstacleId id) const { return {world_.get(), id}; }
    const Spawner spawner(SpawnerId id) const { return {world_.get(), id}; }
    const Patches patches() const { return Patches(world_.get()); }
    const Scene scene() const { return Scene(world_.get()); }

    // The whole world.

    Result<WorldInfo> info() const { return detail::get_sized<WorldInfo>(throng_world_get_info, native()); }

    /// What the last inner step cost, by phase, in wall-clock seconds.
    Result<Timings> timings() const { return detail::get_sized<Timings>(throng_world_get_timings, native()); }

    /// Agents far from all of these, up to 256, are stepped less often. With none, all move in every step.
    Result<> set_points_of_interest(Span<PointOfInterest> points) {
        return detail::outcome(
            throng_world_set_points_of_interest(native(), points.data(), detail::count_of(points.size())));
    }

    Result<std::vector<PointOfInterest>> points_of_interest() const {
        return detail::list<PointOfInterest>(throng_world_read_points_of_interest, native());
    }

    /// Equal for the same library version, seed and calls, on any thread count and instruction set.
    Result<std::uint64_t> state_hash() const {
        return detail::get<std::uint64_t>(throng_world_get_state_hash, native());
    }

    /// How often a stalled agent has needed the last resort, a new route or a turn, since the world was made.
    Result<std::uint64_t> recovery_count() const {
        return detail::get<std::uint64_t>(throng_world_get_recovery_count, native());
    }

    /// Checks that its parts agree with one another, and changes nothing. A failure is a bug in the library, and the
    /// message says what is broken. It looks at the whole world, so it is for tests and debug builds.
    Result<> validate() const { return detail::outcome(throng_world_validate(native())); }

    Result<Ground> copy_ground() const { return detail::create<Ground>(throng_world_copy_ground, native()); }

    Result<BehaviorSettings> behavior() const {
        return detail::get_sized<BehaviorSettings>(throng_world_get_behavior, native());
    }

    Result<> set_behavior(const BehaviorSettings& to) {
        return detail::outcome(throng_world_set_behavior(native(), detail::address(detail::ToC().value(to))));
    }

    /// The share, -1 to 1,000, by which a visit to one kind changes the desire for another. Without it: the default.
    Result<> set_visit_effect(std::uint32_t visited, std::uint32_t desired, std::optional<float> rate) {
        return detail::outcome(throng_world_set_visit_effect(native(), visited, desired, rate.value_or(detail::unset)));
    }

    /// Shares up to 1,000,000 spots among the regions, by area times density, and places them.
    Result<> share_spots(std::uint32_t total) { return detail::outcome(throng_world_share_spots(native(), total)); }

    /// All groups, those that spawners made too.
    Result<std::vector<GroupId>> groups() const { return detail::list<GroupId>(throng_world_read_groups, native()); }

    /// For each square of a grid, row by row from `corner`, the group whose cell holds its middle. Squares are 0.001
    /// to 1,000 m wide.
    Result<std::vector<GroupId>> label_groups(Vec3 corner, float spacing, std::uint32_t columns,
                                              std::uint32_t rows) const {
        const std::uint64_t count = std::uint64_t{columns} * rows;
        return detail::fill_array<GroupId>("columns * rows", count, 1u << 28, [&](std::uint64_t* labels) {
            return throng_world_label_groups(native(), &corner, spacing, columns, rows, labels);
        });
    }

    // Queries. They see every edit at once, and never change what agents do.

    /// The nearest ground that no obstacle covers.
    Result<Vec3> nearest_point(Vec3 point) { return detail::get<Vec3>(throng_query_nearest_point, native(), &point); }

    /// The shortest way for a body of `radius` metres, 0 to 5.
    Result<Path> find_path(Vec3 from, Vec3 to, float radius) {
        Path path;
        // Too little room would mean a second search.
        path.points.reserve(64);
        ThrongPathInfo found{};
        const Result<> read_points = detail::read_into(path.points, throng_query_path, native(), &from, &to, radius,
                                                       &found, detail::size_of<ThrongPathInfo>);
        if (!read_points) return read_points.error();
        path.length = found.length;
        path.complete = found.complete != 0;
        return path;
    }

    /// The seconds that way takes at `speed` m/s; nothing if no path leads all the way.
    Result<std::optional<float>> travel_time(Vec3 from, Vec3 to, float radius, float speed) {
        const auto seconds = detail::get<float>(throng_query_travel_time, native(), &from, &to, radius, speed);
        if (!seconds) return seconds.error();
        return detail::from_c<std::optional<float>>(*seconds);
    }

    /// Walks a straight line over the ground until it reaches `to` or a wall.
    Result<RayEnd> raycast(Vec3 from, Vec2 to) {
        return detail::get_sized<RayEnd>(throng_query_raycast, native(), &from, &to);
    }

    /// Those whose centres lie within a sphere, in id order.
    Result<> agents_within(Vec3 center, float radius, std::vector<AgentId>& agents) {
        return detail::read_into(agents, throng_query_agents_within, native(), &center, radius);
    }

    /// `only` limits routes and neighbours to one agent.
    Result<> debug_lines(DebugLayer layer, std::vector<Line>& lines, AgentId only = {}) {
        return detail::read_into(lines, throng_query_debug_lines, native(), static_cast<std::uint32_t>(layer),
                                 only.bits());
    }

    explicit operator bool() const { return world_ != nullptr; }
    /// For the C API. This object still owns it.
    ThrongWorld* native() { return world_.get(); }
    const ThrongWorld* native() const { return world_.get(); }
    /// Hands it over to the C API.
    [[nodiscard]] ThrongWorld* release() { return world_.release(); }

private:
    template <class Function, class... Arguments>
    static Result<World> make(Function function, const WorldDef& def, Arguments... arguments) {
        return detail::create<World>(function, detail::address(detail::ToC().value(def)), arguments...);
    }

    template <class ThingId, class Function, class Def>
    Result<ThingId> add_as(Function function, const Def& def) {
        return detail::get<ThingId>(function, native(), detail::address(detail::ToC().value(def)));
    }

    std::unique_ptr<ThrongWorld, detail::Destroy> world_;
};

}  // namespace throng
