// Spawning, stepping, reading and controlling agents.
#include "validating.h"

static void one_call_reads_every_agent(void) {
    ThrongWorld *world = new_world(ROOM);
    ThrongAgentDef defs[] = {agent_def(2, 2), agent_def(10, 8), agent_def(18, 2)};
    for (uint32_t index = 0; index < COUNT(defs); index++) defs[index].user_data = UINT64_MAX - index;
    defs[0].goal = point_goal(12, 2);
    defs[1].heading = acosf(0);
    ThrongAgentId spawned[3];
    OK(throng_agents_spawn(world, defs, 3, spawned));
    run(world, 2);

    ThrongAgentId ids[3];
    uint64_t user_data[3];
    ThrongVec3 positions[3];
    ThrongVec2 velocities[3], headings[3];
    ThrongAgentState states[3];
    ThrongAgentBuffers buffers = {
        sizeof buffers, 3, ids, user_data, positions, velocities, headings, states, NULL, NULL, NULL};
    uint32_t count;
    OK(throng_agents_read(world, &buffers, &count));
    CHECK(count == 3 && memcmp(ids, spawned, sizeof ids) == 0 && user_data[2] == UINT64_MAX - 2);
    CHECK(states[0] == THRONG_AGENT_STATE_MOVING && states[1] == THRONG_AGENT_STATE_IDLE);
    NEAR(positions[0].x, 2 + 2 * 1.34, 0.4);
    NEAR(distance_to(positions[1], 10, 8), 0, 1e-3);
    NEAR(velocities[0].x, 1.34, 0.02);
    NEAR(headings[0].x, 1, 0.01);
    NEAR(headings[1].y, 1, 0.01);
    ThrongAgentInfo first = agent_info(world, ids[0]);
    CHECK(first.user_data == UINT64_MAX && first.position.x == positions[0].x && first.state == states[0]);
    CHECK(first.velocity.x == velocities[0].x && first.heading.x == headings[0].x);

    OK(throng_query_agents_within(world, V3(16, 5, 0), 7, ids, 3, &count));
    CHECK(count == 2 && ids[0] == spawned[1] && ids[1] == spawned[2]);

    OK(throng_agents_remove(world, spawned, 1));
    OK(throng_agent_buffers_init(&buffers, sizeof buffers));
    buffers.capacity = 1;
    buffers.ids = memset(ids, 0, sizeof ids);
    FAILS(throng_agents_read(world, &buffers, &count), BUFFER_TOO_SMALL, "at least 2");
    CHECK(count == 2 && ids[0] == spawned[1] && ids[1] == 0 && world_info(world).agent_count == 2);
    OK(throng_world_destroy(world));
}

static void frames_of_any_length_become_fixed_steps(void) {
    ThrongWorldDef def;
    OK(throng_world_def_init(&def, sizeof def));
    def.step_rate = 20;
    def.max_steps_per_call = 3;
    ThrongWorld *world = new_world_with(&def, ROOM);
    ThrongAgentId agent = spawn_walker(world, 2, 5, 18, 5);
    uint32_t steps;
    OK(throng_world_step(world, 0.03f, &steps));
    CHECK(steps == 1);
    OK(throng_world_step(world, 0.015f, &steps));
    CHECK(steps == 0);
    OK(throng_world_step(world, 100, &steps));
    CHECK(steps == 3 && world_info(world).step_count == 4);
    NEAR(world_info(world).time, 0.2, 1e-6);

    for (int frame = 0; frame < 200; frame++) {
        float before = agent_info(world, agent).position.x;
        OK(throng_world_step(world, 0.01f, NULL));
        if (frame > 100) NEAR(agent_info(world, agent).position.x - before, 0.0134, 0.001);
    }
    OK(throng_world_destroy(world));
}

static void goals_of_every_kind_are_followed_and_read_back(void) {
    ThrongWorld *world = new_world(ROOM);
    ThrongAgentId agents[5];
    for (int index = 0; index < 5; index++) agents[index] = spawn(world, agent_def(2, 1 + 2 * index));
    ThrongGoal goals[] = {
        point_goal(18, 1),
        {.kind = THRONG_GOAL_KIND_AGENT, .target = agents[0]},
        {.kind = THRONG_GOAL_KIND_REGION, .target = add_box(world, 10, 4, 12, 6)},
        {.kind = THRONG_GOAL_KIND_VELOCITY, .velocity = {0.5f, 0}},
        {.kind = THRONG_GOAL_KIND_NONE, .on_arrival = THRONG_ON_ARRIVAL_LEAVE},
    };
    OK(throng_agents_set_goals(world, agents, goals, 5));
    for (int index = 0; index < 5; index++) {
        ThrongGoal goal;
        OK(throng_agent_get_goal(world, agents[index], &goal));
        CHECK(memcmp(&goal, &goals[index], sizeof goal) == 0);
    }
    run(world, 1);
    ThrongProgress progress = progress_of(world, agents[0]);
    CHECK(progress.has_route == 1 && progress.attractor == 0 && progress.link == 0);
    NEAR(distance_to(progress.end, 18, 1), 0, 0.01);
    NEAR(progress.remaining_distance, 18 - agent_info(world, agents[0]).position.x, 0.1);
    CHECK(progress_of(world, agents[4]).has_route == 0);

    run(world, 19);
    CHECK(agent_info(world, agents[0]).state == THRONG_AGENT_STATE_ARRIVED);
    NEAR(distance_to(agent_info(world, agents[1]).position, 18, 1), 0, 2);
    NEAR(distance_to(agent_info(world, agents[2]).position, 11, 5), 0, 1.7);
    NEAR(distance_to(agent_info(world, agents[3]).position, 12, 7), 0, 0.5);
    OK(throng_world_destroy(world));
}

static void leaving_is_reported_with_the_hosts_value(void) {
    ThrongWorld *world = new_world(ROOM);
    ThrongAgentDef def = agent_def(2, 5);
    def.goal = point_goal(8, 5);
    def.goal.on_arrival = THRONG_ON_ARRIVAL_LEAVE;
    ThrongAgentId agent = spawn(world, def);
    OK(throng_agent_set_user_data(world, agent, 77));
    ThrongEvent event = await_event(world, THRONG_EVENT_KIND_LEFT);
    CHECK(event.agent == agent && event.user_data == 77 && event.subject == 0 && world_info(world).agent_count == 0);
    NEAR(event.time, 6 / 1.34, 0.6);
    NEAR(distance_to(event.position, 8, 5), 0, 0.3);
    OK(throng_world_destroy(world));
}

static void every_setting_survives_the_round_trip(void) {
    ThrongWorld *world = new_world(ROOM);
    ThrongAgentSettings given = {
        sizeof given, 0.3f, 1.5f, 0.9f, 4, 7, 3, 0.25f, 0.75f, 8, 5, 0.4f, 60, 6, 12, 1, THRONG_PERSONALITY_TENSE,
        {29, 63, 12, 1.6f, 1.55f}, 1,
    }, read;
    ThrongAgentDef def = agent_def(2, 5);
    def.settings = &given;
    def.goal = point_goal(18, 5);
    ThrongAgentId agent = spawn(world, def);
    OK(throng_agent_get_settings(world, agent, &read, sizeof read));
    CHECK(memcmp(&read, &given, sizeof read) == 0);
    run(world, 2);
    NEAR(agent_info(world, agent).position.x, 2, 1e-3);

    read.pinned = 0;
    OK(throng_agent_set_settings(world, agent, &read));
    run(world, 2);
    NEAR(agent_info(world, agent).velocity.x, 0.9, 0.01);
    OK(throng_world_destroy(world));
}

static void the_host_moves_and_pauses_an_agent(void) {
    ThrongWorld *world = new_world(ROOM);
    ThrongAgentId agent = spawn(world, agent_def(2, 5));
    OK(throng_agent_teleport(world, agent, V3(10, 5, 1), acosf(-1)));
    ThrongAgentInfo info = agent_info(world, agent);
    NEAR(distance_to(info.position, 10, 5), 0, 1e-3);
    NEAR(info.position.z, 0, 1e-3);
    NEAR(info.heading.x, -1, 1e-3);

    OK(throng_agent_nudge(world, agent, V2(0, 50)));
    OK(throng_world_step_once(world));
    NEAR(distance_to(agent_info(world, agent).position, 10, 9.9f), 0, 0.15);

    OK(throng_agent_teleport(world, agent, V3(10, 5, 0), THRONG_UNSET));
    OK(throng_agent_knock_back(world, agent, V2(-6, 0)));
    run(world, 0.3f);
    NEAR(agent_info(world, agent).position.x, 8.5, 0.5);

    ThrongGoal goal = point_goal(18, 5);
    OK(throng_agents_set_goals(world, &agent, &goal, 1));
    run(world, 3);
    OK(throng_agent_set_paused(world, agent, 1));
    run(world, 1);
    info = agent_info(world, agent);
    run(world, 2);
    CHECK(info.state == THRONG_AGENT_STATE_PAUSED && agent_info(world, agent).position.x == info.position.x);
    OK(throng_agent_set_paused(world, agent, 0));

    OK(throng_agent_place(world, agent, V3(10, -3, 0)));
    OK(throng_world_step_once(world));
    info = agent_info(world, agent);
    CHECK(info.state == THRONG_AGENT_STATE_OFF_MESH && info.position.y < -2.5f);
    NEAR(distance_to(await_event(world, THRONG_EVENT_KIND_ARRIVED).position, 18, 5), 0, 0.3);
    OK(throng_world_destroy(world));
}

static void enum_values_have_their_names(void) {
    CHECK(strcmp(throng_agent_state_name(THRONG_AGENT_STATE_OFF_MESH), "off_mesh") == 0);
    CHECK(strcmp(throng_event_kind_name(THRONG_EVENT_KIND_VISIT_ENDED), "visit_ended") == 0);
    CHECK(strcmp(throng_personality_name(THRONG_PERSONALITY_SHY), "shy") == 0);
    CHECK(strcmp(throng_simd_level_name(THRONG_SIMD_LEVEL_SSE42), "sse4.2") == 0);
    CHECK(strcmp(throng_agent_state_name(60), "unknown") == 0);
    CHECK(strcmp(throng_event_kind_name(UINT32_MAX), "unknown") == 0);
}

static void stalls_are_counted(void) {
    ThrongWorld *world = new_world("POLYGON ((0 0, 12 0, 12 0.6, 0 0.6, 0 0))");
    // Routes lead only round those on layer 1.
    ThrongAgentDef plug = agent_def(4, 0.3f);
    ThrongAgentSettings settings;
    OK(throng_agent_settings_init(&settings, sizeof settings));
    settings.pinned = 1;
    settings.layers = 2;
    plug.settings = &settings;
    spawn(world, plug);
    spawn_walker(world, 1, 0.3f, 11, 0.3f);
    uint64_t early, late;
    run(world, 2);
    OK(throng_world_get_recovery_count(world, &early));
    run(world, 12);
    OK(throng_world_get_recovery_count(world, &late));
    CHECK(early == 0 && late > 0);
    OK(throng_world_destroy(world));
}

int main(void) {
    stalls_are_counted();
    one_call_reads_every_agent();
    frames_of_any_length_become_fixed_steps();
    goals_of_every_kind_are_followed_and_read_back();
    leaving_is_reported_with_the_hosts_value();
    every_setting_survives_the_round_trip();
    the_host_moves_and_pauses_an_agent();
    enum_values_have_their_names();
    return 0;
}
