// Every mistake gets a status and a message that names it, and leaves the world as it was.
#include <stddef.h>

#include "validating.h"

#define INVALID(call, text) FAILS(call, INVALID_ARGUMENT, text)
#define STALE(call) FAILS(call, STALE_ID, "removed or never existed")
#define MISALIGNED(pointer) ((void *)((uintptr_t)(pointer) + 1))

// Runs `call`, which names `def`, on a copy of `good` with one field spoilt.
#define SPOILT(type, good, field, value, call, text) \
    do {                                             \
        type def = (good);                           \
        def.field = (value);                         \
        INVALID(call, text);                         \
    } while (0)

static const ThrongVec2 square[] = {{1, 1}, {3, 1}, {3, 3}, {1, 3}};
static const ThrongRegionDef region_def = {.size = sizeof region_def, .corner_count = 4, .corners = square, .cost = 1};
static const ThrongAttractorDef attractor_def = {
    .size = sizeof attractor_def, .position = {5, 5, 0}, .capacity = 1, .min_stay = 1, .max_stay = 2, .strength = 1,
    .range = 6,
};
static const ThrongLinkDef link_def = {sizeof link_def, {1, 1, 0}, {5, 1, 0}, 1, 1, THRONG_UNSET, 0};

static void creation_refuses_bad_input_and_writes_nothing(void) {
    ThrongGround *ground = NULL;
    ThrongWorld *world = NULL;
    ThrongDVec3 corners[] = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}};
    uint32_t indices[] = {0, 1, 3};
    INVALID(throng_ground_def_init(NULL, sizeof(ThrongGroundDef)), "def is null");
    INVALID(throng_ground_create_from_wkt(NULL, ROOM, NULL), "ground is null");
    INVALID(throng_ground_create_from_wkt(NULL, NULL, &ground), "text is null");
    INVALID(throng_ground_create_from_wkt(NULL, "POLY\xff", &ground), "UTF-8");
    FAILS(throng_ground_create_from_wkt(NULL, "POLYGON ((0 0, 1", &ground), PARSE, "");
    FAILS(throng_ground_create_from_file(NULL, "missing.wkt", &ground), IO, "missing.wkt");
    INVALID(throng_ground_create_from_polygons(NULL, NULL, 0, &ground), "");
    INVALID(throng_ground_create_from_polygons(NULL, &(ThrongRing){NULL, 3, 0}, 1, &ground), "rings[0]: corners");
    INVALID(throng_ground_create_from_polygons(NULL, &(ThrongRing){corners, 3, 1}, 1, &ground), "is_hole");
    INVALID(throng_ground_create_from_triangles(NULL, corners, 3, indices, 1, &ground), "3");
    INVALID(throng_ground_create_from_triangles(NULL, corners, 3, MISALIGNED(indices), 1, &ground), "aligned");
    corners[1].x = NAN;
    INVALID(throng_ground_create_from_polygons(NULL, &(ThrongRing){corners, 3, 0}, 1, &ground), "NaN");
    ThrongGroundDef options;
    OK(throng_ground_def_init(&options, sizeof options));
    SPOILT(ThrongGroundDef, options, inset, -1, throng_ground_create_from_wkt(&def, ROOM, &ground), "inset is -1");
    CHECK(ground == NULL);

    INVALID(throng_world_create(NULL, NULL, &world), "ground is null");
    OK(throng_ground_create_from_wkt(NULL, ROOM, &ground));
    ThrongWorldDef good;
    OK(throng_world_def_init(&good, sizeof good));
    SPOILT(ThrongWorldDef, good, threads, 257, throng_world_create(&def, ground, &world), "257, but must be from 0 to");
    SPOILT(ThrongWorldDef, good, simd, 99, throng_world_create(&def, ground, &world), "simd is 99");
    SPOILT(ThrongWorldDef, good, size, 0, throng_world_create(&def, ground, &world), "initialised");
    SPOILT(ThrongWorldDef, good, size, sizeof good + 8, throng_world_create(&def, ground, &world), "newer");
    float height;
    INVALID(throng_ground_get_lowest_height(ground, V2(NAN, 0), &height), "point");
    CHECK(world == NULL);
    OK(throng_ground_destroy(ground));
    OK(throng_ground_destroy(NULL));
    OK(throng_world_destroy(NULL));
}

static void refuse_null_and_misaligned_pointers(ThrongWorld *world, ThrongAgentId agent) {
    ThrongAgentDef good = agent_def(5, 5);
    ThrongEvent event;
    ThrongAgentId ids[2];
    uint32_t count;
    INVALID(throng_world_step(NULL, 0.1f, NULL), "world is null");
    INVALID(throng_world_step(MISALIGNED(world), 0.1f, NULL), "aligned");
    INVALID(throng_world_destroy(MISALIGNED(world)), "aligned");
    INVALID(throng_world_step(world, 0.1f, MISALIGNED(ids)), "steps");
    INVALID(throng_world_get_state_hash(world, NULL), "hash is null");
    INVALID(throng_world_get_info(world, NULL, sizeof(ThrongWorldInfo)), "info is null");
    INVALID(throng_world_poll_events(world, &event, sizeof event, 1, NULL), "count is null");
    INVALID(throng_world_poll_events(world, NULL, sizeof event, 1, &count), "events is null");
    INVALID(throng_world_poll_events(world, &event, 0, 1, &count), "size");
    INVALID(throng_agents_spawn(world, NULL, 1, ids), "defs is null");
    INVALID(throng_agents_spawn(world, MISALIGNED(&good), 1, ids), "aligned");
    INVALID(throng_agents_spawn(world, &good, 1, MISALIGNED(ids)), "agents");
    SPOILT(ThrongAgentDef, good, desire_count, 1, throng_agents_spawn(world, &def, 1, ids), "desires is null");
    INVALID(throng_agents_remove(world, NULL, 1), "agents is null");
    INVALID(throng_agents_set_goals(world, &agent, NULL, 1), "goals is null");
    INVALID(throng_agents_read(world, NULL, &count), "buffers is null");
    ThrongAgentBuffers buffers = {.size = sizeof buffers, .capacity = 1, .ids = MISALIGNED(ids)};
    INVALID(throng_agents_read(world, &buffers, &count), "ids");
    INVALID(throng_agent_set_settings(world, agent, NULL), "settings is null");
    INVALID(throng_agent_teleport(world, agent, NULL, 0), "position is null");
    INVALID(throng_region_add(world, &region_def, MISALIGNED(ids)), "region");
    SPOILT(ThrongRegionDef, region_def, corners, NULL, throng_region_add(world, &def, NULL), "corners is null");
    INVALID(throng_query_agents_within(world, V3(5, 5, 0), 9, NULL, 1, &count), "agents is null");

    OK(throng_agents_spawn(world, NULL, 0, NULL));
    OK(throng_agents_remove(world, NULL, 0));
    OK(throng_agents_set_goals(world, NULL, NULL, 0));
    OK(throng_world_poll_events(world, NULL, sizeof event, 0, &count));
}

static void refuse_a_number(ThrongWorld *world, ThrongAgentId agent, float bad) {
    ThrongAgentDef good = agent_def(5, 5);
    INVALID(throng_world_step(world, bad, NULL), "");
    SPOILT(ThrongAgentDef, good, position.y, bad, throng_agents_spawn(world, &def, 1, NULL), "position");
    SPOILT(ThrongAgentDef, good, heading, bad, throng_agents_spawn(world, &def, 1, NULL), "heading");
    SPOILT(ThrongAgentDef, good, deadline, bad, throng_agents_spawn(world, &def, 1, NULL), "deadline");
    SPOILT(ThrongGoal, point_goal(1, 1), point.z, bad, throng_agents_set_goals(world, &agent, &def, 1), "");
    ThrongGoal drift = {.kind = THRONG_GOAL_KIND_VELOCITY, .velocity = {bad, 0}};
    INVALID(throng_agents_set_goals(world, &agent, &drift, 1), "velocity");
    ThrongAgentSettings settings;
    OK(throng_agent_settings_init(&settings, sizeof settings));
    SPOILT(ThrongAgentSettings, settings, speed, bad, throng_agent_set_settings(world, agent, &def), "speed");
    SPOILT(ThrongAgentSettings, settings, radius, bad, throng_agent_set_settings(world, agent, &def), "radius");
    INVALID(throng_agent_set_desires(world, agent, &(ThrongDesire){0, bad}, 1, THRONG_UNSET), "weight");
    INVALID(throng_agent_teleport(world, agent, V3(bad, 5, 0), 0), "position");
    INVALID(throng_agent_teleport(world, agent, V3(5, 5, 0), bad), "heading");
    INVALID(throng_agent_place(world, agent, V3(5, 5, bad)), "position");
    INVALID(throng_agent_nudge(world, agent, V2(bad, 0)), "offset");
    INVALID(throng_agent_knock_back(world, agent, V2(0, bad)), "velocity");

    SPOILT(ThrongRegionDef, region_def, cost, bad, throng_region_add(world, &def, NULL), "cost");
    SPOILT(ThrongRegionDef, region_def, density, bad, throng_region_add(world, &def, NULL), "density");
    SPOILT(ThrongRegionDef, region_def, clearance, bad, throng_region_add(world, &def, NULL), "clearance");
    SPOILT(ThrongRegionDef, region_def, height, bad, throng_region_add(world, &def, NULL), "");
    ThrongVec2 corners[] = {{1, 1}, {3, 1}, {3, bad}, {1, 3}};
    SPOILT(ThrongRegionDef, region_def, corners, corners, throng_region_add(world, &def, NULL), "");
    SPOILT(ThrongAttractorDef, attractor_def, max_stay, bad, throng_attractor_add(world, &def, NULL), "stay");
    SPOILT(ThrongAttractorDef, attractor_def, range, bad, throng_attractor_add(world, &def, NULL), "range");
    SPOILT(ThrongLinkDef, link_def, duration, bad, throng_link_add(world, &def, NULL), "duration");
    ThrongObstacleDef obstacle;
    OK(throng_obstacle_def_init(&obstacle, sizeof obstacle));
    SPOILT(ThrongObstacleDef, obstacle, rotation, bad, throng_obstacle_add(world, &def, NULL), "rotation");

    ThrongVec3 point = {5, 5, 0};
    ThrongPathInfo path;
    ThrongRayEnd end;
    uint32_t count;
    float seconds;
    INVALID(throng_query_nearest_point(world, V3(bad, 0, 0), &point), "point");
    INVALID(throng_query_path(world, &point, &point, bad, &path, sizeof path, NULL, 0, &count), "radius");
    INVALID(throng_query_travel_time(world, &point, &point, 0, bad, &seconds), "speed");
    INVALID(throng_query_raycast(world, &point, V2(bad, 0), &end, sizeof end), "to");
    INVALID(throng_query_agents_within(world, &point, bad, NULL, 0, &count), "radius");
}

static void refuse_enums_flags_and_sizes(ThrongWorld *world, ThrongAgentId agent) {
    ThrongAgentDef good = agent_def(5, 5);
    ThrongAgentSettings settings;
    uint32_t count;
    OK(throng_agent_settings_init(&settings, sizeof settings));
    SPOILT(ThrongAgentSettings, settings, personality, 99, throng_agent_set_settings(world, agent, &def), "is 99");
    SPOILT(ThrongAgentSettings, settings, pinned, 2, throng_agent_set_settings(world, agent, &def), "pinned is 2");
    SPOILT(ThrongAgentDef, good, goal.kind, UINT32_MAX, throng_agents_spawn(world, &def, 1, NULL), "kind");
    SPOILT(ThrongAgentDef, good, goal.on_arrival, 99, throng_agents_spawn(world, &def, 1, NULL), "on_arrival");
    SPOILT(ThrongAgentDef, good, goal.reserved, 1, throng_agents_spawn(world, &def, 1, NULL), "reserved");
    const uint32_t half_a_pointer = offsetof(ThrongAgentDef, settings) + sizeof(void *) / 2;
    SPOILT(ThrongAgentDef, good, size, half_a_pointer, throng_agents_spawn(world, &def, 1, NULL), "size");
    SPOILT(ThrongLinkDef, link_def, two_way, 2, throng_link_add(world, &def, NULL), "two_way");
    INVALID(throng_agent_set_paused(world, agent, 2), "paused is 2, but must be from 0 to 1");
    INVALID(throng_query_debug_lines(world, 99, 0, NULL, 0, &count), "layer is 99");
    INVALID(throng_agent_finish_link(world, agent), "link");
    CHECK(throng_simd_level_is_available(99) == 0);
}

static void refuse_a_batch_with_one_fault(ThrongWorld *world, ThrongAgentId agent, ThrongAgentId stale) {
    ThrongAgentDef defs[] = {agent_def(5, 5), agent_def(6, 5), agent_def(500, 5)};
    ThrongAgentId ids[3] = {0};
    INVALID(throng_agents_spawn(world, defs, 3, ids), "2: position");
    defs[1].size = offsetof(ThrongAgentDef, goal);
    INVALID(throng_agents_spawn(world, defs, 2, ids), "defs[1]: size");
    CHECK(ids[0] == 0);

    ThrongGoal goals[] = {point_goal(1, 1), point_goal(2, 2)};
    ids[0] = agent;
    ids[1] = stale;
    STALE(throng_agents_set_goals(world, ids, goals, 2));
    STALE(throng_agents_remove(world, ids, 2));
}

static void refuse_an_agent_id(ThrongWorld *world, ThrongAgentId id) {
    ThrongAgentInfo info;
    ThrongProgress progress;
    ThrongGoal goal;
    ThrongAgentSettings settings;
    OK(throng_agent_settings_init(&settings, sizeof settings));
    STALE(throng_agent_get_info(world, id, &info, sizeof info));
    STALE(throng_agent_get_progress(world, id, &progress, sizeof progress));
    STALE(throng_agent_get_goal(world, id, &goal));
    STALE(throng_agent_get_settings(world, id, &settings, sizeof settings));
    STALE(throng_agent_set_settings(world, id, &settings));
    STALE(throng_agent_set_user_data(world, id, 1));
    STALE(throng_agent_set_desires(world, id, NULL, 0, THRONG_UNSET));
    STALE(throng_agent_teleport(world, id, V3(5, 5, 0), 0));
    STALE(throng_agent_nudge(world, id, V2(1, 0)));
    STALE(throng_agent_place(world, id, V3(5, 5, 0)));
    STALE(throng_agent_knock_back(world, id, V2(1, 0)));
    STALE(throng_agent_set_paused(world, id, 1));
    STALE(throng_agent_finish_link(world, id));
    ThrongAgentDef follower = agent_def(5, 5);
    follower.goal = (ThrongGoal){.kind = THRONG_GOAL_KIND_AGENT, .target = id};
    STALE(throng_agents_spawn(world, &follower, 1, NULL));
}

typedef struct {
    uint64_t region, attractor, obstacle, link, spawner;
} PlaceIds;

static void refuse_place_ids(ThrongWorld *world, ThrongAgentId agent, PlaceIds ids) {
    uint32_t count;
    ThrongGoal goal = {.kind = THRONG_GOAL_KIND_REGION, .target = ids.region};
    STALE(throng_agents_set_goals(world, &agent, &goal, 1));
    STALE(throng_region_set(world, ids.region, &region_def));
    STALE(throng_region_remove(world, ids.region));
    STALE(throng_attractor_set(world, ids.attractor, &attractor_def));
    STALE(throng_attractor_remove(world, ids.attractor));
    STALE(throng_obstacle_move(world, ids.obstacle, V3(5, 5, 0), 0, V2(0, 0)));
    STALE(throng_obstacle_set_open(world, ids.obstacle, 1));
    STALE(throng_obstacle_remove(world, ids.obstacle));
    STALE(throng_link_remove(world, ids.link));
    STALE(throng_spawner_get_spawned_count(world, ids.spawner, &count));
    STALE(throng_spawner_remove(world, ids.spawner));
}

static PlaceIds add_and_remove_places(ThrongWorld *world) {
    PlaceIds ids;
    ThrongObstacleDef obstacle;
    ThrongSpawnerDef spawner;
    OK(throng_region_add(world, &region_def, &ids.region));
    OK(throng_attractor_add(world, &attractor_def, &ids.attractor));
    OK(throng_link_add(world, &link_def, &ids.link));
    OK(throng_obstacle_def_init(&obstacle, sizeof obstacle));
    OK(throng_obstacle_add(world, &obstacle, &ids.obstacle));
    OK(throng_spawner_def_init(&spawner, sizeof spawner));
    spawner.region = ids.region;
    spawner.count = 0;
    OK(throng_spawner_add(world, &spawner, &ids.spawner));

    OK(throng_spawner_remove(world, ids.spawner));
    OK(throng_obstacle_remove(world, ids.obstacle));
    OK(throng_link_remove(world, ids.link));
    OK(throng_attractor_remove(world, ids.attractor));
    OK(throng_region_remove(world, ids.region));
    return ids;
}

// Each is the first of its kind, so only the kind tells them apart.
static void ids_of_another_kind_are_refused(void) {
    ThrongWorld *world = new_world(ROOM);
    ThrongAgentId agent = spawn(world, agent_def(2, 2));
    ThrongRegionId region;
    ThrongObstacleId obstacle;
    ThrongObstacleDef obstacle_def;
    OK(throng_region_add(world, &region_def, &region));
    OK(throng_obstacle_def_init(&obstacle_def, sizeof obstacle_def));
    OK(throng_obstacle_add(world, &obstacle_def, &obstacle));

    FAILS(throng_agents_remove(world, &obstacle, 1), STALE_ID, "of the kind obstacle, but must be of the kind agent");
    FAILS(throng_obstacle_remove(world, region), STALE_ID, "of the kind region, but must be of the kind obstacle");
    ThrongGoal goal = {.kind = THRONG_GOAL_KIND_REGION, .target = agent};
    FAILS(throng_agents_set_goals(world, &agent, &goal, 1), STALE_ID, "of the kind agent");

    OK(throng_agents_remove(world, &agent, 1));
    OK(throng_obstacle_remove(world, obstacle));
    OK(throng_world_destroy(world));
}

// A walker, in the slot of an agent that was removed.
static ThrongWorld *new_walk(ThrongAgentId *agent, ThrongAgentId *stale) {
    ThrongWorld *world = new_world(ROOM);
    *stale = spawn(world, agent_def(2, 2));
    OK(throng_agents_remove(world, stale, 1));
    *agent = spawn_walker(world, 2, 5, 18, 5);
    run(world, 1);
    return world;
}

int main(void) {
    CHECK(strcmp(throng_error_message(), "") == 0);
    creation_refuses_bad_input_and_writes_nothing();
    ids_of_another_kind_are_refused();

    ThrongAgentId agent, stale;
    ThrongWorld *spared = new_walk(&agent, &stale), *world = new_walk(&agent, &stale);
    refuse_null_and_misaligned_pointers(world, agent);
    const float numbers[] = {NAN, INFINITY, -INFINITY, -1e30f};
    for (uint32_t index = 0; index < COUNT(numbers); index++) refuse_a_number(world, agent, numbers[index]);
    refuse_enums_flags_and_sizes(world, agent);
    refuse_a_batch_with_one_fault(world, agent, stale);
    refuse_an_agent_id(world, stale);
    add_and_remove_places(spared);
    refuse_place_ids(world, agent, add_and_remove_places(world));
    const uint64_t garbage[] = {0, UINT64_MAX};
    for (uint32_t index = 0; index < COUNT(garbage); index++) {
        const uint64_t id = garbage[index];
        refuse_an_agent_id(world, id);
        refuse_place_ids(world, agent, (PlaceIds){id, id, id, id, id});
    }

    CHECK(spawn_walker(world, 18, 5, 2, 5) == spawn_walker(spared, 18, 5, 2, 5));
    run(world, 8);
    run(spared, 8);
    CHECK(state_hash(world) == state_hash(spared));
    OK(throng_world_destroy(world));
    OK(throng_world_destroy(spared));
    return 0;
}
