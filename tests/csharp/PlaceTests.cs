// Places, groups, behaviour and scenes.
using System;
using System.Collections;
using System.Linq;
using static Throng.Tests.Runner;

namespace Throng.Tests
{
    static class PlaceTests
    {
        /// <summary>Every member's value, down through arrays and structs.</summary>
        static string Describe(object value)
        {
            if (value == null || value is IConvertible) return $"{value}";
            if (value is IEnumerable) return string.Join(" ", ((IEnumerable)value).Cast<object>().Select(Describe));
            var fields = value.GetType().GetFields().Select(field => field.Name + Describe(field.GetValue(value)));
            var properties = value.GetType().GetProperties().Where(property => property.CanWrite)
                .Select(property => property.Name + Describe(property.GetValue(value)));
            return $"({string.Join(" ", fields.Concat(properties))})";
        }

        static void ComesBack<T>(T def, Action<T> set, Func<T> get)
        {
            set(def);
            Equal(Describe(def), Describe(get()));
        }

        public static void PeopleStandInLineAndAnAnimatorReadsIt()
        {
            using (World world = NewWorld())
            {
                AttractorId kiosk = world.AddAttractor(new AttractorDef
                {
                    Kind = 7, Position = new Vec3(6, 8, 0), Capacity = 1, MinStay = 60, MaxStay = 60,
                    Line = new[] { new Vec2(8, 8), new Vec2(14, 8) }, Orientation = Orientation.Along(0),
                });
                Equal(2, world.GetAttractor(kiosk).Line.Length);
                AgentId[] agents = new[] { 5f, 8f }.Select(x => world.Spawn(new AgentDef
                {
                    Position = new Vec3(x, 6, 0), Desires = new[] { new Desire(7, 1) },
                })).ToArray();
                Run(world, 10);
                var activities = new AgentActivity[2];
                Equal(2, world.ReadActivities(activities));
                Same(new[] { ActivityKind.Visiting, ActivityKind.Queueing }, activities.Select(own => own.Kind));
                Equal(7u, world.GetActivity(agents[0]).Subject);
                Near(8, world.GetLine(kiosk).Single().X);
                Near(1, world.GetAgent(agents[0]).Heading.X, 0.01);
                world.Turn(agents[0], Orientation.Along((float)Math.PI));
                Run(world, 2);
                Near(-1, world.GetAgent(agents[0]).Heading.X, 0.01);
            }
        }

        public static void SeatsAndGoalsHaveAFacing()
        {
            using (World world = NewWorld())
            {
                RegionId region = world.AddRegion(new RegionDef
                {
                    Corners = Box(4, 2, 8, 6), SpotCount = 1, Seats = new[] { new Vec2(5, 3) },
                    SeatHeadings = new[] { (float)Math.PI },
                });
                AgentId agent = Spawn(world, 3, 2, Goal.To(region));
                Run(world, 6);
                Expect(world.GetActivity(agent).Seated && world.GetLine(region).Length == 0, "it sits");
                Near(-1, world.GetAgent(agent).Heading.X, 0.01);

                world.SetGoal(agent, Goal.To(new Vec3(3, 2, 0)));
                world.SetFacing(agent, Orientation.Toward(new Vec2(3, 900)));
                Run(world, 6);
                Equal(Facing.Toward, world.GetFacing(agent).Facing);
                Near(1, world.GetAgent(agent).Heading.Y, 0.01);
            }
        }

        public static void DefsComeBackAsTheyWereSet()
        {
            using (World world = NewWorld())
            {
                AgentId agent = Spawn(world, 1, 1);
                ComesBack(new AgentSettings
                {
                    Radius = 0.3f, Height = 1.5f, Speed = 2, NeighborDistance = 4, MaxNeighbors = 7, TimeHorizon = 3,
                    PersonalSpace = 0.4f, TimeGap = 0.6f, MaxAcceleration = 8, TurnRate = 9, ArrivalDistance = 0.7f,
                    Priority = 11, Layers = 12, Avoids = 13, Pinned = true, Personality = Personality.Custom,
                    Gait = Gait.FromPreset(Personality.Shy),
                }, settings => world.SetSettings(agent, settings), () => world.GetSettings(agent));
                Need thirst = Need.FromKeyword(Keywords.Water);
                thirst.Level = 0.9f;
                ComesBack(new Character
                {
                    Ocean = new Ocean { Openness = 1, Neuroticism = -2 }, Interests = new[] { new Topic(9, 2) },
                    Needs = new[] { thirst, new Need(7, 0.01f, 0.2f, 0.3f, 0.8f) }, OceanGait = true,
                    Priorities = new[] { Criterion.Personality, Criterion.Needs, Criterion.Interests },
                    ScoreWeights = new[] { 0.5f, 0.125f, 0.375f },
                }, character => world.SetCharacter(agent, character), () => world.GetCharacter(agent));

                RegionId region = world.AddRegion(new RegionDef { Corners = Box(1, 1, 2, 2) });
                Equal(null, world.GetRegion(region).SpotCount);
                ComesBack(new RegionDef
                {
                    Corners = Box(3, 3, 9, 8), Height = 0.5f, Cost = 2, Density = 0.25f, SpotCount = 4,
                    Clearance = 0.4f,
                    Seats = new[] { new Vec2(4, 5) }, Functions = new[] { new Topic(Keywords.Food, 3) },
                }, def => world.SetRegion(region, def), () => world.GetRegion(region));
                AttractorId attractor = world.AddAttractor(new AttractorDef());
                ComesBack(new AttractorDef
                {
                    Kind = 3, Position = new Vec3(4, 5), Capacity = 6, MinStay = 7, MaxStay = 8, Strength = 9,
                    Range = 10,
                    Region = region,
                }, def => world.SetAttractor(attractor, def), () => world.GetAttractor(attractor));
                ObstacleId obstacle = world.AddObstacle(new ObstacleDef());
                ComesBack(new ObstacleDef
                {
                    Corners = Box(-1, -1, 1, 2), Radius = 3, Position = new Vec3(14, 5), Height = 6, Rotation = 0.7f,
                    Velocity = new Vec2(1, 2), Open = true, ToggleTimes = new[] { 8f, 9f },
                }, def => world.SetObstacle(obstacle, def), () => world.GetObstacle(obstacle));
                GroupId group = world.AddGroup();
                ComesBack(new GroupDef { Spacing = 1, Leader = agent, Patience = 2 },
                    def => world.SetGroup(group, def), () => world.GetGroup(group));
                ComesBack(new BehaviorSettings
                    { TimeUnit = 1, Margin = 2, Caution = 3, Patience = 4, Hurry = 5, GroupSteering = false },
                    settings => world.SetBehavior(settings), () => world.GetBehavior());

                world.RemoveAttractor(attractor);
                world.RemoveRegion(region);
                world.RemoveObstacle(obstacle);
                world.RemoveGroup(group);
                Fails(Status.StaleId, "attractor", () => world.GetAttractor(attractor));
                Fails(Status.StaleId, "region", () => world.GetRegion(region));
                Fails(Status.StaleId, "obstacle", () => world.GetObstacle(obstacle));
                Fails(Status.StaleId, "group", () => world.GetGroup(group));
            }
        }

        public static void ALinkAndADoorLeadToAnIsland()
        {
            using (World world =
                NewWorld("MULTIPOLYGON (((0 0, 9 0, 9 4, 0 4, 0 0)), ((11 0, 20 0, 20 4, 11 4, 11 0)))"))
            {
                LinkId link =
                    world.AddLink(new LinkDef { Start = new Vec3(8, 2), End = new Vec3(12, 2), HostDriven = true });
                ObstacleId door = world.AddObstacle(new ObstacleDef { Corners = Box(4, -1, 5, 5) });
                AgentId agent = Spawn(world, 1, 2, Goal.To(new Vec3(18, 2)));
                Run(world, 8);
                Expect(world.GetAgent(agent).Position.X < 4, "the door holds it");
                world.SetOpen(door, true);
                Equal(link, (LinkId)Await(world, EventKind.LinkStarted).Subject);
                Run(world, 8);
                Equal(link, world.GetProgress(agent).Link);
                world.FinishLink(agent);
                Near(18, Await(world, EventKind.Arrived).Position.X, 0.3);
                world.RemoveLink(link);
                Equal(null, world.TravelTime(new Vec3(1, 2), new Vec3(18, 2), 0.2f, 1));
            }
        }

        public static void SpotsAreSharedOutAndChosen()
        {
            using (World world = NewWorld())
            {
                RegionId region =
                    world.AddRegion(new RegionDef { Corners = Box(10, 2, 16, 8), Seats = new[] { new Vec2(11, 3) } });
                world.ShareSpots(9);
                world.RefreshSpots(region);
                AgentId agent = world.Spawn(new AgentDef
                    { Position = new Vec3(1, 1), Goal = Goal.Preference, Character = new Character() });
                Run(world, 1);
                Reservation held = world.GetReservation(agent);
                Expect(held.Region == region && held.Seat == 0 && !held.ForNeed, "it holds the seat");
                Equal(agent, world.GetSpots(region)[held.Spot.Value].Holder);
                Equal(new Vec3(11, 3), world.GetSeats(region).Single().Position);
                Equal(9, world.GetCellEdges(region).Select(edge => edge.Cell).Distinct().Count());
                Equal(null, world.GetReservation(Spawn(world, 2, 9)).Spot);
            }
        }

        public static void SitesRelaxInAPolygonWithAHole()
        {
            var tessellator =
                new Tessellator { Rings = new[] { Box(0, 0, 10, 6), Box(1, 1, 3, 2) }, Method = CvtMethod.Lloyd };
            var sites = new Vec2[12];
            tessellator.Scatter(sites, 5);
            double before = tessellator.Evaluate(sites).Sum(cell => cell.Energy);
            Expect(tessellator.Relax(sites).Energy < before, "the energy falls");
            Near(58, tessellator.Evaluate(sites).Sum(cell => cell.Mass), 0.01);
            Near(58, tessellator.GetCellEdges(sites).Sum(edge =>
                edge.Start.X * edge.End.Y - edge.Start.Y * edge.End.X) / 2, 0.01);
        }

        public static void AVisitChangesDesires()
        {
            using (World world = NewWorld())
            {
                AttractorId cafe = world.AddAttractor(new AttractorDef
                    { Kind = 4, Position = new Vec3(9, 5), MinStay = 1, MaxStay = 1 });
                AgentId agent =
                    world.Spawn(new AgentDef { Position = new Vec3(1, 5), Desires = new[] { new Desire(4, 0.3f) } });
                Expect(world.GetDesires(agent, out float? deadline).Single().Weight == 0.3f && deadline == null,
                    "it is as given");
                world.SetDesires(agent, new[] { new Desire(4, 0.8f), new Desire(5, 0.2f) }, 900);
                world.SetDestinationDesire(agent, 0);
                world.SetVisitEffect(4, 5, 1);
                ScheduleId closed = world.AddSchedule(new ScheduleDef { Kind = 4, Factor = 0 });
                Run(world, 10);
                Equal(0, world.GetAttendance(cafe).Visits);
                world.RemoveSchedule(closed);
                Equal(cafe, (AttractorId)Await(world, EventKind.VisitStarted).Subject);
                var top = new Influence[1];
                Expect(world.ReadInfluences(agent, top) == 1 && top[0].Chosen && top[0].Subject == (ulong)cafe,
                    "it says why");
                Equal(1, world.GetAttendance(cafe).Visitors);
                Await(world, EventKind.VisitEnded);
                Near(0.4, world.GetDesires(agent, out deadline).Single(desire => desire.Kind == 5).Weight);
                Equal(900, deadline);
            }
        }

        public static void ASpawnerMixesCategoriesAndMakesGroups()
        {
            using (World world = NewWorld())
            {
                var families = new CategoryDef
                {
                    Low = new AgentDef { UserData = 5, Settings = { Radius = 0.1f } }, MinGroupSize = 3,
                    MaxGroupSize = 3,
                    High = new AgentDef { Settings = { Radius = 0.15f } },
                    Traits = new[] { new TraitLevel(Trait.Shy, 1, 0.5f) },
                };
                RegionId region = world.AddRegion(new RegionDef { Corners = Box(1, 1, 9, 9) });
                SpawnerId spawner = world.AddSpawner(
                    new SpawnerDef
                        { Region = region, Count = 3, Categories = new[] { new CategoryDef { Share = 0 }, families } });
                Equal(3, world.GetSpawnedCount(spawner));
                var groups = new GroupId[1];
                var members = new AgentId[3];
                Expect(world.ReadGroups(groups) == 1 && world.ReadMembers(groups[0], members) == 3, "they are a group");
                Expect(world.GetSpawner(members[0], out int category) == spawner && category == 1,
                    "it knows its origin");
                Near(0.125, world.GetSettings(members[0]).Radius, 0.025);
                world.RemoveSpawner(spawner);

                AgentId guest =
                    world.Spawn(new AgentDef { Position = new Vec3(15, 5), Groups = groups, Loyalty = 0.5f });
                var memberships = new Membership[16];
                Expect(world.ReadMemberships(guest, memberships) == 1 && memberships[0].Loyalty == 0.5f, "it joined");
                world.LeaveGroup(guest, groups[0]);
                world.JoinGroup(members[0], groups[0], 0.25f);
                world.SetGoal(members[0], Goal.To(new Vec3(19, 9)));
                Run(world, 1);
                GroupInfo info = world.GetGroupInfo(groups[0]);
                Expect(info.MemberCount == 3 && info.Leader == members[0], "the least loyal member leads");
                Equal(24, world.ReadGroupCell(groups[0], new Vec2[4]));
                var labels = new GroupId[2];
                world.LabelGroups(new Vec3(info.Site.X - 25, info.Site.Y - 25), 50, 2, 1, labels);
                Same(new[] { groups[0], GroupId.None }, labels);
            }
        }

        public static void ARestoredWorldGoesOnAsTheSavedOne()
        {
            using (var world = NewWorld())
            {
                AgentId walker = Spawn(world, 2, 2, Goal.To(new Vec3(9, 8)));
                Run(world, 1);
                byte[] saved = world.Save();
                Run(world, 1);
                ulong later = world.GetStateHash();
                world.Remove(walker);
                Expect(world.Restore(saved) && world.Contains(walker), "the walker is back, exactly");
                Run(world, 1);
                Equal(later, world.GetStateHash());
                using (var copy = World.FromSnapshot(saved, out bool isExact, new WorldDef { Threads = 2 }))
                {
                    Run(copy, 1);
                    Expect(isExact && copy.GetInfo().Threads == 2 && copy.GetStateHash() == later, "so is the copy");
                }
                saved[50] ^= 1;
                Fails(Status.Parse, "checksum", () => world.Restore(saved));
                Fails(Status.Parse, "cut short", () => World.FromSnapshot(new byte[0], out bool _));
                Equal(later, world.GetStateHash());
            }
        }

        public static void SpawnersAndSchedulesComeBackFromARestoredWorld()
        {
            using (World world = NewWorld())
            {
                RegionId region = world.AddRegion(new RegionDef { Corners = Box(1, 1, 9, 9) });
                var low = new AgentDef
                {
                    UserData = 7, Goal = Goal.To(region), Settings = { Speed = 1 }, Deadline = 90, Heading = 1,
                    Desires = new[] { new Desire(3, 0.5f) }, Groups = new[] { world.AddGroup() }, Loyalty = 0.5f,
                    Character = new Character { Interests = new[] { new Topic(9, 2) } }, DestinationDesire = 0.25f,
                };
                var varied = new CategoryDef
                {
                    Share = 2, Low = low, High = new AgentDef { Settings = { Speed = 2 } },
                    OceanDeviation = new Ocean { Openness = 1 }, Traits = new[] { new TraitLevel(Trait.Shy, 1, 0.5f) },
                };
                var parties = new CategoryDef { Low = new AgentDef(), MinGroupSize = 2, MaxGroupSize = 3 };
                var crowd = new SpawnerDef
                {
                    Region = region, Rate = 2, Start = 5, Categories = new[] { varied, parties },
                };
                var lunch = new ScheduleDef { Kind = 3, Start = 1, End = 2, Period = 9, Factor = 4, Boost = 0.5f };
                SpawnerId spawner = world.AddSpawner(crowd);
                ScheduleId schedule = world.AddSchedule(lunch);
                using (var copy = World.FromSnapshot(world.Save(), out bool _))
                {
                    Equal(Describe(crowd), Describe(copy.GetSpawner(spawner)));
                    Equal(Describe(lunch), Describe(copy.GetSchedule(schedule)));
                    copy.RemoveSpawner(spawner);
                    Fails(Status.StaleId, "spawner", () => copy.GetSpawner(spawner));
                    Equal(0, copy.ReadSpawners(new SpawnerId[1]));
                }
            }
        }

        public static void AVersion1SnapshotsThingsAreListed()
        {
            byte[] saved = System.IO.File.ReadAllBytes("tests/fixtures/snapshot-1.bin");
            using (var world = World.FromSnapshot(saved, out bool _))
            {
                world.Validate();
                var regions = new RegionId[4];
                Equal(6, world.ReadRegions(regions));
                Equal(4f, world.GetRegion(regions[3]).Cost);
                var attractors = new AttractorId[8];
                Equal(6, world.ReadAttractors(attractors));
                Equal(regions[1], world.GetAttractor(attractors[0]).Region);
                var obstacles = new ObstacleId[8];
                Equal(3, world.ReadObstacles(obstacles));
                Equal(0.4f, world.GetObstacle(obstacles[0]).Radius);
                var links = new LinkId[1];
                Equal(1, world.ReadLinks(links));
                Equal(8f, world.GetLink(links[0]).Duration);
                var schedules = new ScheduleId[1];
                Equal(1, world.ReadSchedules(schedules));
                Equal(30f, world.GetSchedule(schedules[0]).End);
                var spawners = new SpawnerId[8];
                Equal(3, world.ReadSpawners(spawners));
                SpawnerDef shoppers = world.GetSpawner(spawners[0]);
                Equal(12, shoppers.Count);
                Equal(0.24f, shoppers.Categories[0].High.Settings.Radius);
            }
        }

        public static void AScenesNamesAreFound()
        {
            const string text = @"
                seconds = 12
                ground.file = 'mall.wkt'
                regions = [{ name = 'café', polygon = [[1, 14], [5, 14], [5, 20]], functions = { art = 2 } }]
                attractors = [{ name = 'kiosk', kind = 'news', position = [8, 15] }]
                obstacles = [{ name = 'bin', position = [9, 22], radius = 0.75 }]
                links = [{ name = 'jump', start = [3, 22], end = [6, 22], duration = 3 }]
                schedules = [{ name = 'morning', kind = 'news' }]
                agents = [{ name = 'guide', position = [2, 21], group = 'tour', desires = { nothing = 1 } }]
                spawners = [{ name = 'door', region = 'café', count = 1 }]";
            using (var world = World.FromSceneText(text, "scenes"))
            {
                Equal(12, world.GetSceneInfo().Seconds);
                Same(new[] { "café" }, world.GetSceneNames(SceneList.Regions));
                Expect(world.GetSceneWarnings().Count(warning => warning.Contains("nothing")) == 1,
                    "the stray desire is reported");
                Equal(world.FindKeyword("art"), world.GetRegion(world.FindRegion("café")).Functions[0].Keyword);
                Equal(world.FindKind("news"), world.GetAttractor(world.FindAttractor("kiosk")).Kind);
                Equal(0.75f, world.GetObstacle(world.FindObstacle("bin")).Radius);
                Equal(3, world.GetLink(world.FindLink("jump")).Duration);
                Equal(world.FindAgent("guide"), world.GetGroupInfo(world.FindGroup("tour")).Leader);
                Equal(1, world.GetSpawnedCount(world.FindSpawner("door")));
                Equal("door", world.GetSceneCategory(Await(world, EventKind.Spawned).Agent));
                world.RemoveSchedule(world.FindSchedule("morning"));
                Fails(Status.NotFound, "bar", () => world.FindRegion("bar"));
            }
        }
    }
}
