// Agents and groups.
#include <cstdlib>

#include "support.hpp"

TEST(agents_walk_to_their_goals) {
    WatchedWorld world = hall();
    const std::vector<AgentId> ids = OK(world.spawn_all({{{2, 6, 0}, {}, 41}, {{2, 12, 0}, {}, 42}}));
    REQUIRE(ids.size() == 2);
    FAILS(invalid_argument, "goals has 1 values, but must have 2", world.set_goals(ids, {Goal()}));
    OK(world.set_goals(ids, {Goal::to({20, 6, 0}), Goal::to({6, 12, 0}).then_leave()}));
    CHECK(OK(world.step(0.09f)) == 3);
    const Progress progress = OK(world.agent(ids[0]).progress());
    CHECK(progress.has_route && progress.end.x == 20 && progress.remaining_distance > 18);
    CHECK(OK(world.agent(ids[1]).goal()).on_arrival() == OnArrival::leave);

    const Event left = await(world, EventKind::left);
    CHECK(left.agent == ids[1] && left.user_data == 42 && !left.attractor());
    FAILS(stale_id, "", world.agent(ids[1]).info());
    CHECK(await(world, EventKind::arrived).agent == ids[0]);

    Agents agents;
    OK(world.read(agents));
    REQUIRE(agents.size() == 1);
    CHECK(agents.ids[0] == ids[0] && agents.user_data[0] == 41 && agents.states[0] == AgentState::arrived);
    CHECK(distance(agents.positions[0], {20, 6, 0}) < 0.25f && agents.headings[0].x > 0.9f);
    std::vector<AgentId> near;
    OK(world.agents_within({20, 6, 0}, 1, near));
    CHECK(near == agents.ids);
    OK(world.remove(ids[0]));
    CHECK(OK(world.info()).agent_count == 0);
}

TEST(a_step_overlaps_the_frame_and_gives_matrices) {
    WatchedWorld world = hall();
    OK(world.spawn({{2, 3, 0}, Goal::at_velocity({0, 1})}));
    Agents agents;
    OK(world.begin_step(0.09f));
    FAILS(stepping, "must be finished", world.read(agents));
    CHECK(OK(world.finish_step()) == 3);
    OK(world.read(agents));
    CHECK(agents.transforms.empty());

    agents.transform_def = TransformDef{Axes::gltf, {10, 0, 0}};
    OK(world.read(agents));
    REQUIRE(agents.transforms.size() == 1);
    const float* matrix = agents.transforms[0].elements;
    CHECK(matrix[12] == agents.positions[0].x + 10 && matrix[14] == -agents.positions[0].y);
    CHECK(matrix[10] == -agents.headings[0].y);
    // Destroying a world waits for its step.
    OK(world.begin_step(0.1f));
}

TEST(a_faulty_batch_spawns_nobody) {
    WatchedWorld world = hall();
    FAILS(invalid_argument, "agent 1", world.spawn_all({{{2, 2, 0}}, {{200, 2, 0}}}));
    CHECK(OK(world.info()).agent_count == 0 && OK(world.spawn_all({})).empty());
}

TEST(settings_and_character_come_back) {
    WatchedWorld world = hall();
    AgentDef def{{2, 2, 0}};
    def.settings.speed = 2;
    def.settings.pinned = true;
    def.settings.personality = Personality::shy;
    def.character = Character{{1, 2, 3, 4, 5}, {{9, 2}}, {OK(built_in_need(keyword::water))}};
    def.character->priorities = {Criterion::personality, Criterion::needs, Criterion::interests};
    def.desires = {{7, 0.5f}};
    def.deadline = 90;
    Agent agent = world.agent(OK(world.spawn(def)));

    AgentSettings settings = OK(agent.settings());
    CHECK(settings.speed == 2.0f && settings.pinned && settings.personality == Personality::shy);
    settings.speed.reset();
    OK(agent.set_settings(settings));
    CHECK(!OK(agent.settings()).speed);

    Character character = OK(agent.character());
    REQUIRE(character.needs.size() == 1 && character.interests.size() == 1);
    CHECK(character.ocean.extraversion == 3 && character.priorities == def.character->priorities);
    CHECK(character.needs[0].keyword == keyword::water && character.needs[0].level);
    CHECK(character.interests[0].weight == 2);
    character.needs.clear();
    OK(agent.set_character(character));
    CHECK(OK(agent.character()).needs.empty());

    CHECK(OK(agent.wishes()).deadline == 90.0f);
    OK(agent.set_desires({{1, 0.25f}, {2, 1}}));
    const Wishes wishes = OK(agent.wishes());
    CHECK(!wishes.deadline && wishes.desires.size() == 2 && wishes.desires[0].weight == 0.25f);
    OK(agent.set_user_data(5));
    CHECK(OK(agent.info()).user_data == 5 && !OK(agent.provenance()).spawner);
}

TEST(the_host_moves_an_agent) {
    WatchedWorld world = hall();
    Agent agent = world.agent(OK(world.spawn({{2, 2, 0}})));
    OK(agent.teleport({5, 12, 0}, 1.5707964f));
    CHECK_NEAR(OK(agent.info()).heading.y, 1, 0.001);
    OK(agent.nudge({1, 0}));
    OK(world.step_once());
    CHECK_NEAR(OK(agent.info()).position.x, 6, 0.05);
    OK(agent.knock_back({0, -3}));
    OK(world.step_once());
    CHECK(OK(agent.info()).velocity.y < -2);
    OK(agent.place({-3, 2, 0}));
    OK(world.step_once());
    CHECK(OK(agent.info()).state == AgentState::off_mesh);
    OK(agent.teleport({2, 2, 0}));
    OK(agent.set_goal(Goal::at_velocity({0, 1})));
    run_for(world, 2);
    CHECK_NEAR(OK(agent.info()).velocity.y, 1, 0.01);
    OK(agent.set_paused(true));
    OK(world.step_once());
    CHECK(OK(agent.info()).state == AgentState::paused);
}

TEST(a_group_follows_its_guide) {
    WatchedWorld world = hall();
    const AgentId guide = OK(world.spawn({{2, 12, 0}, Goal::to({20, 12, 0})}));
    Group group = world.group(OK(world.add(GroupDef{0.5f, guide})));
    AgentDef tourist{{2, 13, 0}};
    tourist.groups = {group.id()};
    Agent first = world.agent(OK(world.spawn(tourist)));
    Agent second = world.agent(OK(world.spawn({{2, 11, 0}})));
    OK(second.join(group.id(), 0.75f));
    CHECK(OK(second.groups()).at(0).loyalty == 0.75f && OK(world.groups()) == std::vector{group.id()});
    OK(second.leave(group.id()));
    CHECK(OK(group.members()) == std::vector{guide, first.id()});

    run_for(world, 5);
    const GroupInfo info = OK(group.info());
    CHECK(OK(first.info()).position.x > 5 && info.leader == guide && OK(group.cell()).size() >= 3);
    const Vec3 corner{info.site.x - 5, info.site.y - 5, 0};
    CHECK(OK(world.label_groups(corner, 10, 2, 1)) == std::vector{group.id(), GroupId()});
    FAILS(invalid_argument, "columns * rows", world.label_groups(corner, 1, 1u << 31, 1u << 31));

    GroupDef def = OK(group.def());
    def.patience = 3;
    OK(group.set(def));
    CHECK(OK(group.def()).patience == 3 && OK(group.def()).spacing == 0.5f);
    OK(world.remove(group.id()));
    CHECK(OK(first.groups()).empty());
}

TEST(gaits_show_their_traits) {
    const Gait neutral = OK(gait_from_preset(Personality::neutral));
    const Gait shy = OK(gait_from_traits({{Trait::shy, 1}}));
    CHECK_NEAR(OK(trait_level(shy, Trait::shy)), 1, 0.2);
    CHECK(OK(gait_from_ocean({0, 0, 8, 0, 0})).speed > neutral.speed);
    CHECK_NEAR(OK(blend_gaits({neutral, shy}, {1, 3})).speed, (neutral.speed + 3 * shy.speed) / 4, 0.001);
    FAILS(invalid_argument, "weights has 1", blend_gaits({neutral, shy}, {1.0f}));
}

static std::size_t allocations = 0;

void* operator new(std::size_t size) {
    allocations++;
    return std::malloc(size);
}
void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t) noexcept { std::free(memory); }

TEST(a_frame_does_not_allocate_in_the_wrapper) {
    WatchedWorld world = hall();
    const RegionId region = OK(world.add(RegionDef{box(0, 0, 9, 16)}));
    OK(world.add(SpawnerDef{region, 100}));
    Obstacle player = world.obstacle(OK(world.add(ObstacleDef{{20, 2, 0}})));
    Agents agents;
    agents.transform_def = TransformDef();
    std::vector<Event> events;
    std::vector<AgentId> near;
    OK(world.poll(events));
    CHECK(events.size() == 100);
    OK(world.read(agents));
    OK(world.agents_within({}, 100, near));
    const std::vector<Goal> goals(agents.size(), Goal::to({5, 8, 0}));

    const std::size_t before = allocations;
    for (int frame = 0; frame < 60; frame++) {
        OK(world.set_goals(agents.ids, goals));
        OK(player.move({20, 2, 0}, 0, {0, 1}));
        OK(world.step(1.0f / 60));
        OK(world.read(agents));
        OK(world.poll(events));
        OK(world.agents_within({5, 8, 0}, 3, near));
        OK(world.agent(agents.ids[0]).info());
    }
    CHECK(allocations == before && before > 0);
}

TEST(an_agent_far_from_every_point_of_interest_is_worked_on_less) {
    WatchedWorld world = hall();
    const auto work = [&] {
        std::uint32_t sum = 0;
        for (int step = 0; step < 16 && world.step_once(); step++) sum += OK(world.timings()).active_agents;
        return sum;
    };
    AgentDef def;
    def.position = {1, 1, 0};
    def.goal = Goal::to({23, 1, 0});
    OK(world.spawn(def));
    run_for(world, 1);
    CHECK(work() == 16 && OK(world.timings()).total > 0);

    OK(world.set_points_of_interest({PointOfInterest{{900, 20, 3}, 10}}));
    FAILS(invalid_argument, "radius is -1", world.set_points_of_interest({PointOfInterest{{}, -1}}));
    work();
    CHECK(work() == 2);
    const std::vector<PointOfInterest> points = OK(world.points_of_interest());
    CHECK(points.size() == 1 && points.at(0).position.y == 20 && points.at(0).radius == 10);
}

TEST(stalls_are_counted) {
    World world = OK(World::create(OK(Ground::from_wkt("POLYGON ((0 0, 12 0, 12 0.6, 0 0.6, 0 0))"))));
    AgentDef plug, walker;
    plug.position = {4, 0.3f, 0};
    plug.settings.pinned = true;
    // Routes lead only round those on layer 1.
    plug.settings.layers = 2;
    walker.position = {1, 0.3f, 0};
    walker.goal = Goal::to({11, 0.3f, 0});
    OK(world.spawn(plug));
    OK(world.spawn(walker));
    CHECK(OK(world.recovery_count()) == 0);
    run_for(world, 14);
    CHECK(OK(world.recovery_count()) > 0);
}
