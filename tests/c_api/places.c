// Regions, attractors, obstacles, links and spawners.
#include "validating.h"

static void a_region_is_copied_changed_and_removed(void) {
    ThrongWorld *world = new_world(ROOM);
    ThrongRegionId region = add_box(world, 1, 1, 3, 3);
    ThrongRegionDef def;
    OK(throng_region_get(world, region, &def, sizeof def));
    CHECK(def.corner_count == 4 && def.corners[2].x == 3 && def.cost == 1);
    def.cost = 2.5f;
    def.height = 0.5f;
    OK(throng_region_set(world, region, &def));  // Its corners are still the world's own.

    ThrongVec2 triangle[] = {{15, 6}, {19, 6}, {17, 9}};
    def.corners = triangle;
    def.corner_count = 3;
    OK(throng_region_set(world, region, &def));
    memset(triangle, 0, sizeof triangle);
    OK(throng_region_get(world, region, &def, sizeof def));
    CHECK(def.corner_count == 3 && def.corners[1].x == 19 && def.cost == 2.5f && def.height == 0.5f);

    ThrongAgentDef walker = agent_def(2, 2);
    walker.goal = (ThrongGoal){.kind = THRONG_GOAL_KIND_REGION, .target = region};
    spawn(world, walker);
    NEAR(distance_to(await_event(world, THRONG_EVENT_KIND_ARRIVED).position, 17, 7), 0, 2.5);
    OK(throng_region_remove(world, region));
    FAILS(throng_region_get(world, region, &def, sizeof def), STALE_ID, "region");
    OK(throng_world_destroy(world));
}

static void an_attractor_is_visited_by_those_who_desire_it(void) {
    ThrongWorld *world = new_world(ROOM);
    ThrongAttractorDef def = {sizeof def, 7, {2, 8, 0}, 3, 4, 4, 1, 6, 0, 0, {0, {0, 0}, 0}, NULL, 0, 0}, read;
    ThrongAttractorId attractor;
    OK(throng_attractor_add(world, &def, &attractor));
    def.position.x = 15;
    def.max_stay = 4.5f;
    OK(throng_attractor_set(world, attractor, &def));
    OK(throng_attractor_get(world, attractor, &read, sizeof read));
    CHECK(memcmp(&read, &def, sizeof read) == 0);

    ThrongDesire desire = {7, 1};
    ThrongAgentDef keen = agent_def(5, 5);
    keen.desires = &desire;
    keen.desire_count = 1;
    ThrongAgentId first = spawn(world, keen), second = spawn(world, agent_def(2, 2));
    ThrongEvent start = await_event(world, THRONG_EVENT_KIND_VISIT_STARTED);
    CHECK(start.agent == first && start.subject == attractor && progress_of(world, first).attractor == attractor);
    CHECK(agent_info(world, first).state == THRONG_AGENT_STATE_VISITING);
    NEAR(distance_to(start.position, 15, 8), 0, 2);
    ThrongEvent end = await_event(world, THRONG_EVENT_KIND_VISIT_ENDED);
    CHECK(end.subject == attractor);
    NEAR(end.time - start.time, 4.25, 0.5);

    OK(throng_agent_set_desires(world, first, NULL, 0, THRONG_UNSET));
    OK(throng_agent_set_desires(world, second, &desire, 1, 1000));
    CHECK(await_event(world, THRONG_EVENT_KIND_VISIT_STARTED).agent == second);
    OK(throng_attractor_remove(world, attractor));
    CHECK(await_event(world, THRONG_EVENT_KIND_VISIT_ENDED).agent == second);
    OK(throng_world_destroy(world));
}

static void a_shut_door_holds_people_until_it_opens(void) {
    ThrongWorld *world = new_world(TWO_ROOMS);
    ThrongVec2 leaf[] = {{-1.5f, -0.2f}, {1.5f, -0.2f}, {1.5f, 0.2f}, {-1.5f, 0.2f}};
    ThrongObstacleDef def;
    OK(throng_obstacle_def_init(&def, sizeof def));
    def.corners = leaf;
    def.corner_count = COUNT(leaf);
    def.position = (ThrongVec3){10, 5, 0};
    def.rotation = acosf(0);
    ThrongObstacleId door;
    OK(throng_obstacle_add(world, &def, &door));
    ThrongAgentId agent = spawn_walker(world, 5, 5, 15, 5);
    CHECK(await_event(world, THRONG_EVENT_KIND_UNREACHABLE).position.x < 9.8f);
    CHECK(agent_info(world, agent).state == THRONG_AGENT_STATE_UNREACHABLE);
    OK(throng_obstacle_set_open(world, door, 1));
    NEAR(await_event(world, THRONG_EVENT_KIND_ARRIVED).position.x, 15, 0.3);

    OK(throng_obstacle_get(world, door, &def, sizeof def));
    CHECK(def.open == 1 && def.corner_count == 4 && def.corners[1].x == 1.5f && def.toggle_times == NULL);
    float soon = (float)world_info(world).time + 1, seconds;
    def.toggle_times = &soon;
    def.toggle_count = 1;
    OK(throng_obstacle_set(world, door, &def));
    run(world, 2);
    OK(throng_query_travel_time(world, V3(5, 5, 0), V3(15, 5, 0), 0.2f, 1, &seconds));
    CHECK(seconds == THRONG_UNSET);

    OK(throng_obstacle_remove(world, door));
    OK(throng_world_step_once(world));
    OK(throng_query_travel_time(world, V3(5, 5, 0), V3(15, 5, 0), 0.2f, 1, &seconds));
    NEAR(seconds, 10, 0.5);
    OK(throng_world_destroy(world));
}

static void people_make_way_for_a_body_that_the_host_moves(void) {
    ThrongWorld *world = new_world(ROOM);
    ThrongObstacleDef def;
    OK(throng_obstacle_def_init(&def, sizeof def));
    def.radius = 0.6f;
    ThrongObstacleId player;
    OK(throng_obstacle_add(world, &def, &player));
    OK(throng_obstacle_move(world, player, V3(5, 5, 0), 0.25f, V2(1, 0)));
    ThrongAgentId bystander = spawn(world, agent_def(10, 5.1f));
    for (int step = 0; step < 10 * 30; step++) {
        OK(throng_world_step_once(world));
        OK(throng_obstacle_get(world, player, &def, sizeof def));
        CHECK(distance_to(agent_info(world, bystander).position, def.position.x, def.position.y) > 0.9f * 0.8f);
    }
    NEAR(distance_to(def.position, 15, 5), 0, 0.05);
    CHECK(def.rotation == 0.25f && def.velocity.x == 1 && def.radius == 0.6f);
    OK(throng_world_destroy(world));
}

static ThrongLinkDef link_over_the_gap(void) {
    ThrongLinkDef def;
    OK(throng_link_def_init(&def, sizeof def));
    def.start = (ThrongVec3){8.5f, 5, 0};
    def.end = (ThrongVec3){11.5f, 5, 0};
    return def;
}

static void a_one_way_link_takes_its_duration(void) {
    ThrongWorld *world = new_world(ISLANDS);
    ThrongLinkDef def = link_over_the_gap();
    def.duration = 5;
    def.two_way = 0;
    ThrongLinkId link;
    OK(throng_link_add(world, &def, &link));
    ThrongLine line;
    uint32_t count;
    OK(throng_query_debug_lines(world, THRONG_DEBUG_LAYER_LINKS, 0, &line, 1, &count));
    CHECK(count == 1);
    NEAR(line.end.x - line.start.x, 3, 0.01);

    ThrongAgentId agent = spawn_walker(world, 5, 5, 15, 5);
    ThrongEvent start = await_event(world, THRONG_EVENT_KIND_LINK_STARTED);
    ThrongEvent end = await_event(world, THRONG_EVENT_KIND_LINK_ENDED);
    CHECK(start.subject == link && end.subject == link);
    NEAR(end.time - start.time, 5, 0.2);
    ThrongGoal back = point_goal(5, 5);
    OK(throng_agents_set_goals(world, &agent, &back, 1));
    CHECK(await_event(world, THRONG_EVENT_KIND_PARTIAL).position.x > 11);
    OK(throng_world_destroy(world));
}

static void the_host_ends_a_crossing_that_it_animates(void) {
    ThrongWorld *world = new_world(ISLANDS);
    ThrongLinkDef def = link_over_the_gap();
    def.host_driven = 1;
    ThrongLinkId link;
    OK(throng_link_add(world, &def, &link));
    ThrongAgentId agent = spawn_walker(world, 5, 5, 15, 5);
    await_event(world, THRONG_EVENT_KIND_LINK_STARTED);
    OK(throng_agent_place(world, agent, V3(10, 5, 2)));
    run(world, 10);
    ThrongProgress progress = progress_of(world, agent);
    CHECK(agent_info(world, agent).state == THRONG_AGENT_STATE_ON_LINK && progress.link == link);
    NEAR(agent_info(world, agent).position.z, 2, 1e-3);
    NEAR(distance_to(progress.link_exit, 11.5f, 5), 0, 0.5);
    OK(throng_agent_finish_link(world, agent));
    NEAR(await_event(world, THRONG_EVENT_KIND_ARRIVED).position.x, 15, 0.3);

    OK(throng_link_remove(world, link));
    agent = spawn_walker(world, 5, 5, 15, 5);
    CHECK(await_event(world, THRONG_EVENT_KIND_PARTIAL).agent == agent);
    OK(throng_world_destroy(world));
}

static void a_spawner_mixes_its_categories(void) {
    ThrongWorld *world = new_world(ROOM);
    ThrongAgentSettings slow, fast;
    OK(throng_agent_settings_init(&slow, sizeof slow));
    fast = slow;
    slow.speed = 1;
    fast.speed = 2;
    ThrongAgentDef low = agent_def(0, 0), high = low;
    low.user_data = 1;
    low.settings = &slow;
    high.settings = &fast;
    ThrongCategoryDef categories[2] = {{.size = sizeof *categories, .share = 3, .low = &low, .high = &high}};
    OK(throng_category_def_init(&categories[1], sizeof categories[1]));

    ThrongSpawnerDef def;
    OK(throng_spawner_def_init(&def, sizeof def));
    def.region = add_box(world, 0, 0, 10, 10);
    def.count = 100;
    def.categories = categories;
    def.category_count = COUNT(categories);
    ThrongSpawnerId spawner, source;
    OK(throng_spawner_add(world, &def, &spawner));

    ThrongEvent events[128];
    uint32_t count, category, ranged = 0;
    OK(throng_world_poll_events(world, events, sizeof *events, 30, &count));
    CHECK(count == 30);
    OK(throng_world_poll_events(world, events + 30, sizeof *events, 98, &count));
    CHECK(count == 70);
    double speeds = 0;
    for (const ThrongEvent *event = events; event < events + 100; event++) {
        CHECK(event->kind == THRONG_EVENT_KIND_SPAWNED && event->position.x <= 10);
        ThrongAgentSettings settings;
        OK(throng_agent_get_settings(world, event->agent, &settings, sizeof settings));
        CHECK(event->user_data ? settings.speed >= 1 && settings.speed <= 2 : settings.speed == THRONG_UNSET);
        OK(throng_agent_get_spawner(world, event->agent, &source, &category));
        CHECK(source == spawner && category == 1 - event->user_data);
        if (event->user_data) ranged++, speeds += settings.speed;
    }
    CHECK(ranged == 75);
    NEAR(speeds / ranged, 1.5, 0.12);
    OK(throng_world_destroy(world));
}

static void a_spawner_keeps_its_rate_until_it_is_removed(void) {
    ThrongWorld *world = new_world(ROOM);
    ThrongSpawnerDef def;
    OK(throng_spawner_def_init(&def, sizeof def));
    def.region = add_box(world, 0, 0, 10, 10);
    def.rate = 2;
    def.start = 5;
    ThrongSpawnerId spawner;
    OK(throng_spawner_add(world, &def, &spawner));
    run(world, 15);
    uint32_t count;
    OK(throng_spawner_get_spawned_count(world, spawner, &count));
    NEAR(count, 20, 1);
    OK(throng_spawner_remove(world, spawner));
    run(world, 5);
    CHECK(world_info(world).agent_count == count);
    OK(throng_world_destroy(world));
}

static void a_spawner_keeps_clear_of_an_obstacle_added_just_before_it(void) {
    ThrongWorld *world = new_world(ROOM);
    ThrongObstacleDef fountain;
    ThrongObstacleId obstacle;
    OK(throng_obstacle_def_init(&fountain, sizeof fountain));
    fountain.position = (ThrongVec3){5, 5, 0};
    fountain.radius = 3;
    OK(throng_obstacle_add(world, &fountain, &obstacle));

    ThrongSpawnerDef def;
    ThrongSpawnerId spawner;
    OK(throng_spawner_def_init(&def, sizeof def));
    def.region = add_box(world, 0, 0, 10, 10);
    def.count = 40;
    OK(throng_spawner_add(world, &def, &spawner));

    ThrongVec3 positions[40];
    ThrongAgentBuffers buffers = {.size = sizeof buffers, .capacity = COUNT(positions), .positions = positions};
    uint32_t count;
    OK(throng_agents_read(world, &buffers, &count));
    CHECK(count == 40);
    for (uint32_t index = 0; index < count; index++) CHECK(distance_to(positions[index], 5, 5) > 3);
    OK(throng_world_destroy(world));
}

int main(void) {
    a_region_is_copied_changed_and_removed();
    an_attractor_is_visited_by_those_who_desire_it();
    a_shut_door_holds_people_until_it_opens();
    people_make_way_for_a_body_that_the_host_moves();
    a_one_way_link_takes_its_duration();
    the_host_ends_a_crossing_that_it_animates();
    a_spawner_mixes_its_categories();
    a_spawner_keeps_its_rate_until_it_is_removed();
    a_spawner_keeps_clear_of_an_obstacle_added_just_before_it();
    return 0;
}
