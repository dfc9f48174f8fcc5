// Lines, seats, facing, and what an animator reads.
#include "validating.h"

static ThrongAgentActivity activity_of(const ThrongWorld *world, ThrongAgentId agent) {
    ThrongAgentActivity activity;
    OK(throng_agent_get_activity(world, agent, &activity));
    return activity;
}

static void those_who_find_a_kiosk_full_stand_on_the_hosts_line(void) {
    ThrongWorld *world = new_world(ROOM);
    ThrongVec2 corners[] = {{12, 8}, {18, 8}};
    ThrongAttractorDef def;
    ThrongAttractorId kiosk;
    OK(throng_attractor_def_init(&def, sizeof def));
    def.kind = 7;
    def.position = (ThrongVec3){10, 8, 0};
    def.capacity = 1;
    def.min_stay = def.max_stay = 60;
    def.line_count = COUNT(corners);
    FAILS(throng_attractor_add(world, &def, &kiosk), INVALID_ARGUMENT, "line");
    def.line = corners;
    OK(throng_attractor_add(world, &def, &kiosk));
    OK(throng_attractor_get(world, kiosk, &def, sizeof def));
    CHECK(def.line_count == 2 && def.line != corners && def.line[1].x == 18);

    ThrongDesire desire = {7, 1};
    for (int number = 0; number < 3; number++) {
        ThrongAgentDef person = agent_def(8.0f + 2.0f * (float)number, 5);
        person.desires = &desire;
        person.desire_count = 1;
        spawn(world, person);
    }
    run(world, 15);
    ThrongVec3 places[4];
    uint32_t count, queueing = 0, visiting = 0;
    OK(throng_attractor_read_line(world, kiosk, places, COUNT(places), &count));
    CHECK(count == 2 && distance_to(places[0], 12, 8) < 0.01f && distance_to(places[1], 12.75f, 8) < 0.01f);

    ThrongAgentActivity activities[3];
    ThrongAgentBuffers buffers;
    OK(throng_agent_buffers_init(&buffers, sizeof buffers));
    buffers.capacity = COUNT(activities);
    buffers.activities = activities;
    OK(throng_agents_read(world, &buffers, &count));
    for (uint32_t index = 0; index < count; index++) {
        queueing += activities[index].kind == THRONG_ACTIVITY_KIND_QUEUEING;
        visiting += activities[index].kind == THRONG_ACTIVITY_KIND_VISITING && activities[index].subject == 7;
    }
    CHECK(queueing == 2 && visiting == 1);
    CHECK(!strcmp(throng_activity_kind_name(THRONG_ACTIVITY_KIND_MEETING_NEED), "meeting_need"));
    CHECK(!strcmp(throng_activity_kind_name(99), "unknown"));
    OK(throng_world_destroy(world));
}

static void a_sitter_faces_as_its_seat_does_until_the_host_turns_it(void) {
    ThrongWorld *world = new_world(ROOM);
    ThrongVec2 corners[] = {{10, 2}, {14, 2}, {14, 6}, {10, 6}}, seat = {12, 4};
    float headings[] = {3.14159265f / 2, 0};
    ThrongRegionDef def;
    ThrongRegionId region;
    OK(throng_region_def_init(&def, sizeof def));
    def.corners = corners;
    def.corner_count = COUNT(corners);
    def.seats = &seat;
    def.seat_count = def.spot_count = 1;
    def.seat_headings = headings;
    def.seat_heading_count = 2;
    FAILS(throng_region_add(world, &def, &region), INVALID_ARGUMENT, "2 seat_headings, but must be none or 1");
    def.seat_heading_count = 1;
    OK(throng_region_add(world, &def, &region));

    ThrongAgentDef person = agent_def(8, 4);
    person.goal = (ThrongGoal){.kind = THRONG_GOAL_KIND_REGION, .target = region};
    ThrongAgentId agent = spawn(world, person);
    run(world, 8);
    CHECK(activity_of(world, agent).kind == THRONG_ACTIVITY_KIND_SITTING && activity_of(world, agent).seated);
    NEAR(agent_info(world, agent).heading.y, 1, 0.01);
    OK(throng_agent_turn(world, agent, &(ThrongOrientation){.facing = THRONG_FACING_TOWARD, .focus = {0, 4}}));
    run(world, 2);
    NEAR(agent_info(world, agent).heading.x, -1, 0.01);
    uint32_t count;
    OK(throng_region_read_line(world, region, NULL, 0, &count));
    CHECK(count == 0);
    OK(throng_world_destroy(world));
}

static void a_goal_has_a_facing(void) {
    ThrongWorld *world = new_world(ROOM);
    ThrongAgentId agent = spawn_walker(world, 1, 5, 4, 5);
    ThrongOrientation south = {.facing = THRONG_FACING_ALONG, .heading = -3.14159265f / 2}, read;
    OK(throng_agent_set_facing(world, agent, &south));
    FAILS(throng_agent_set_facing(world, agent, &(ThrongOrientation){.facing = 9}), INVALID_ARGUMENT, "facing is 9");
    FAILS(throng_agent_turn(world, agent, NULL), INVALID_ARGUMENT, "orientation");
    OK(throng_agent_get_facing(world, agent, &read));
    CHECK(read.facing == THRONG_FACING_ALONG && read.heading == south.heading);
    run(world, 6);
    NEAR(agent_info(world, agent).heading.y, -1, 0.01);
    OK(throng_world_destroy(world));
}

int main(void) {
    those_who_find_a_kiosk_full_stand_on_the_hosts_line();
    a_sitter_faces_as_its_seat_does_until_the_host_turns_it();
    a_goal_has_a_facing();
    return 0;
}
