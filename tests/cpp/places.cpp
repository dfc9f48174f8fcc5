// Regions, attractors, obstacles, links and spawners.
#include "support.hpp"

TEST(regions_hold_spots_and_seats) {
    WatchedWorld world = hall();
    RegionDef def{box(14, 2, 22, 8)};
    def.seats = {{15, 3}};
    def.functions = {{9, 5}};
    Region region = world.region(OK(world.add(def)));
    OK(world.share_spots(6));
    CHECK(OK(region.spots()).size() == 6 && OK(region.cells()).back().cell == 5);

    def = OK(region.def());
    CHECK(!def.spot_count && def.corners.size() == 4 && def.functions.at(0).keyword == 9);
    def.spot_count = 3;
    OK(region.set(def));
    OK(region.refresh_spots());
    CHECK(OK(region.spots()).size() == 3 && OK(region.def()).spot_count == 3u);

    AgentDef fan{{2, 2, 0}, Goal::by_preference()};
    fan.character = Character{{}, {{9, 5}}};
    const Agent agent = world.agent(OK(world.spawn(fan)));
    await(world, EventKind::arrived);
    const Reservation held = OK(agent.reservation());
    CHECK(held.region == region.id() && held.spot && held.seat == 0u && !held.for_need);
    CHECK(OK(region.seats()).at(0).holder == agent.id());
    OK(world.remove(region.id()));
    OK(world.step_once());
    CHECK(!OK(agent.reservation()).spot);
}

TEST(a_schedule_sends_people_to_an_attractor) {
    WatchedWorld world = hall();
    constexpr std::uint32_t food = 3, coffee = 4;
    Attractor diner = world.attractor(OK(world.add(AttractorDef{food, {6, 12, 0}, 2, 1, 1})));
    ScheduleDef lunch{food};
    lunch.boost = 1;
    const ScheduleId schedule = OK(world.add(lunch));
    OK(world.set_visit_effect(food, coffee, 1));
    BehaviorSettings behavior = OK(world.behavior());
    behavior.group_steering = false;
    OK(world.set_behavior(behavior));
    CHECK(!OK(world.behavior()).group_steering);

    AgentDef def{{2, 12, 0}, Goal::to({2, 2, 0})};
    def.desires = {{food, 0}, {coffee, 0.25f}};
    Agent agent = world.agent(OK(world.spawn(def)));
    OK(agent.set_destination_desire(0.125f));
    OK(world.prepare());
    const std::vector<Influence> why = OK(agent.influences());
    REQUIRE(why.size() == 2);
    CHECK(why[0].chosen && why[0].attractor() == diner.id() && !why[0].group() && why[1].value == 0.125f);

    CHECK(await(world, EventKind::visit_started).attractor() == diner.id());
    CHECK(OK(diner.attendance()).visitors == 1);
    await(world, EventKind::visit_ended);
    CHECK_NEAR(OK(agent.wishes()).desires.at(1).weight, 0.5, 0.001);

    AttractorDef changed = OK(diner.def());
    changed.carrier = agent.id();
    OK(diner.set(changed));
    CHECK(OK(diner.def()).carrier == agent.id() && OK(diner.def()).capacity == 2);
    OK(world.remove(schedule));
    OK(world.remove(diner.id()));
    FAILS(stale_id, "", world.remove(schedule));
}

TEST(a_door_shuts_the_way) {
    WatchedWorld world = hall();
    ObstacleDef def{{5, 8, 0}};
    def.corners = box(-0.2f, -9, 0.2f, 9);
    def.toggle_times = {500};
    Obstacle door = world.obstacle(OK(world.add(def)));
    const auto is_passable = [&] { return OK(world.find_path({2, 2, 0}, {8, 2, 0}, 0.2f)).complete; };
    CHECK(!is_passable());
    OK(door.set_open(true));
    def = OK(door.def());
    CHECK(is_passable() && def.open && def.corners.size() == 4 && def.toggle_times == std::vector{500.0f});
    def.open = false;
    OK(door.set(def));
    CHECK(!is_passable());
    OK(door.move({20, 8, 0}, 0, {}));
    CHECK(is_passable());
    OK(world.remove(door.id()));
    FAILS(stale_id, "", door.def());
}

TEST(a_link_waits_for_the_host) {
    const char* islands = "MULTIPOLYGON (((0 0, 4 0, 4 4, 0 4, 0 0)), ((6 0, 10 0, 10 4, 6 4, 6 0)))";
    WatchedWorld world = OK(World::create(OK(Ground::from_wkt(islands))));
    LinkDef def{{3.5f, 2, 0}, {6.5f, 2, 0}};
    def.host_driven = true;
    const LinkId link = OK(world.add(def));
    Agent agent = world.agent(OK(world.spawn({{1, 2, 0}, Goal::to({9, 2, 0})})));
    CHECK(await(world, EventKind::link_started).link() == link);
    run_for(world, 5);
    CHECK(OK(agent.progress()).link == link);
    OK(agent.finish_link());
    CHECK(await(world, EventKind::arrived).position.x > 8);
    OK(world.remove(link));
    CHECK(!OK(world.find_path({1, 2, 0}, {9, 2, 0}, 0.2f)).complete);
}

TEST(a_spawner_mixes_its_categories) {
    WatchedWorld world = hall();
    CategoryDef children, adults;
    children.low.settings.radius = 0.1f;
    children.high = children.low;
    children.high->settings.radius = 0.15f;
    adults.share = 3;
    adults.traits = {{Trait::aggressive, 1, 0.5f}};
    SpawnerDef def{OK(world.add(RegionDef{box(0, 0, 9, 9)})), 20};
    def.categories = {children, adults};
    const SpawnerId spawner = OK(world.add(def));
    CHECK(OK(world.spawner(spawner).spawned_count()) == 20);

    Agents agents;
    OK(world.read(agents));
    int child_count = 0;
    for (AgentId id : agents.ids) {
        const Provenance from = OK(world.agent(id).provenance());
        const AgentSettings settings = OK(world.agent(id).settings());
        child_count += from.category == 0;
        CHECK(from.spawner == spawner);
        CHECK(from.category == 0 ? settings.radius > 0.1f && settings.radius < 0.15f
                                 : settings.personality == Personality::custom);
    }
    CHECK(child_count == 5);
    OK(world.remove(spawner));
    def.count.reset();
    FAILS(invalid_argument, "rate", world.add(def));
}

TEST(people_stand_in_line_and_an_animator_reads_it) {
    WatchedWorld world = hall();
    AttractorDef def{7, {6, 12, 0}, 1, 60, 60};
    def.line = {{8, 12}, {14, 12}};
    def.orientation = Orientation::along(0);
    const Attractor kiosk = world.attractor(OK(world.add(def)));
    CHECK(OK(kiosk.def()).line.size() == 2 && OK(kiosk.def()).orientation.facing == Facing::along);
    AgentDef person{{5, 10, 0}};
    person.desires = {{7, 1}};
    const Agent first = world.agent(OK(world.spawn(person)));
    person.position.x = 8;
    const Agent second = world.agent(OK(world.spawn(person)));
    run_for(world, 10);
    CHECK(OK(first.activity()).kind == ActivityKind::visiting && OK(first.activity()).subject == 7);
    CHECK(OK(first.info()).heading.x > 0.99f);
    CHECK(std::string(name(OK(second.activity()).kind)) == "queueing");
    CHECK(distance(OK(kiosk.line()).at(0), OK(second.info()).position) < 0.36f);

    Agents people;
    people.wants_activities = true;
    OK(world.read(people));
    CHECK(people.activities.size() == 2 && people.activities[1].kind == ActivityKind::queueing);
}

TEST(seats_and_goals_have_a_facing) {
    WatchedWorld world = hall();
    RegionDef def{box(14, 2, 22, 8)};
    def.seats = {{15, 3}};
    def.seat_headings = {3.14159265f};
    def.spot_count = 1;
    const Region region = world.region(OK(world.add(def)));
    CHECK(OK(region.def()).seat_headings == def.seat_headings && OK(region.line()).empty());
    Agent agent = world.agent(OK(world.spawn(AgentDef{{13, 2, 0}, Goal::to(region.id())})));
    run_for(world, 6);
    CHECK(OK(agent.activity()).seated && OK(agent.info()).heading.x < -0.99f);
    OK(agent.turn(Orientation::toward({15, 9})));
    run_for(world, 2);
    CHECK(OK(agent.info()).heading.y > 0.99f);

    OK(agent.set_goal(Goal::to({13, 2, 0})));
    OK(agent.set_facing(Orientation::along(0)));
    FAILS(invalid_argument, "facing", agent.set_facing(Orientation::along(1e9f)));
    run_for(world, 6);
    CHECK(OK(agent.facing()).facing == Facing::along && OK(agent.info()).heading.x > 0.99f);
}
