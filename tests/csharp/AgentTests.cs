// Ground, agents and queries, with numbers that tell each argument and field from the others.
using System;
using System.Linq;
using System.Numerics;
using static Throng.Tests.Runner;

namespace Throng.Tests
{
    static class AgentTests
    {
        static DVec3[] Ring(float left, float bottom, float right, float top) =>
            Box(left, bottom, right, top).Select(corner => new DVec3(1e6 + corner.X, corner.Y, 3)).ToArray();

        public static void GroundComesFromPolygonsTrianglesAndFiles()
        {
            var polygons =
                new[] { new GroundPolygon(Ring(0, 0, 9, 9), Ring(1, 1, 3, 2)), new GroundPolygon(Ring(20, 0, 22, 5)) };
            using (var ground = Ground.FromPolygons(polygons, new GroundDef { Origin = new DVec3(1e6, 0, 1) }))
            using (var world = new World(ground))
            using (Ground copy = world.CopyGround())
            {
                GroundInfo info = copy.GetInfo();
                Near(81 - 2 + 10, info.Area);
                Expect(info.IslandCount == 2 && world.GetInfo().Origin.X == 1e6, "the islands and origin are kept");
                Near(2, ground.GetLowestHeight(new Vec2(5, 5)));
                Near(info.Area, ground.GetTriangles().Sum(triangle =>
                    (triangle.B.X - triangle.A.X) * (triangle.C.Y - triangle.A.Y)
                    - (triangle.B.Y - triangle.A.Y) * (triangle.C.X - triangle.A.X)) / 2);
            }
            using (var ground = Ground.FromTriangles(Ring(0, 0, 4, 3), new[] { 0, 1, 2, 0, 2, 3 }))
                Near(12, ground.GetInfo().Area);
            using (var ground = Ground.FromFile("scenes/mall.wkt")) Equal(1, ground.GetInfo().IslandCount);
        }

        public static void StallsAreCounted()
        {
            using (World world = NewWorld("POLYGON ((0 0, 12 0, 12 0.6, 0 0.6, 0 0))"))
            {
                // Routes lead only round those on layer 1.
                world.Spawn(new AgentDef { Position = new Vec3(4, 0.3f), Settings = { Pinned = true, Layers = 2 } });
                Spawn(world, 1, 0.3f, Goal.To(new Vec3(11, 0.3f)));
                Equal(0L, world.GetRecoveryCount());
                Run(world, 14);
                Expect(world.GetRecoveryCount() > 0, "the walker has tried a new route");
            }
        }

        public static void AnAgentWalksArrivesAndLeaves()
        {
            using (World world = NewWorld())
            {
                AgentId agent = world.Spawn(new AgentDef
                {
                    Position = new Vec3(1, 2), UserData = 77, Goal = Goal.To(new Vec3(11, 2)), Settings = { Speed = 2 },
                });
                world.Prepare();
                Run(world, 2);
                Near(2, world.Time);
                Near(2, world.GetAgent(agent).Velocity.X, 0.05);
                Near(11 - world.GetAgent(agent).Position.X, world.GetProgress(agent).RemainingDistance, 0.1);
                Equal(77ul, Await(world, EventKind.Arrived).UserData);

                RegionId exit = world.AddRegion(new RegionDef { Corners = Box(18, 0, 20, 10) });
                world.SetGoal(agent, Goal.To(exit, OnArrival.Leave));
                world.SetUserData(agent, 78);
                Expect(world.GetGoal(agent).Region == exit && world.Contains(agent), "it is bound for the exit");
                AgentEvent left = Await(world, EventKind.Left);
                Expect(left.Agent == agent && left.UserData == 78 && left.Position.X > 17, "it left there");
                Expect(!world.Contains(agent) && world.AgentCount == 0, "it is gone");
            }
        }

        public static void AnAgentFarFromEveryPointOfInterestIsWorkedOnLess()
        {
            using (World world = NewWorld())
            {
                Func<int> work = () => Enumerable.Range(0, 16).Sum(_ =>
                {
                    world.StepOnce();
                    return world.GetTimings().ActiveAgents;
                });
                Spawn(world, 1, 2, Goal.To(new Vec3(19, 2)));
                Run(world, 1);
                Equal(16, work());
                Expect(world.GetTimings().Total > 0, "a step takes time");

                var points = new[] { new PointOfInterest(new Vec3(900, 20, 3), 10), new PointOfInterest() };
                world.SetPointsOfInterest(points.AsSpan(0, 1));
                work();
                Equal(2, work());
                Equal(1, world.ReadPointsOfInterest(points.AsSpan(1)));
                Equal(points[0], points[1]);
                points[1].Radius = -1;
                Fails(Status.InvalidArgument, "radius is -1", () => world.SetPointsOfInterest(points));
            }
        }

        public static void TheHostMovesAgents()
        {
            using (World world = NewWorld())
            {
                AgentId agent = Spawn(world, 1, 1), follower = Spawn(world, 15, 9, Goal.Follow(agent));
                Equal(agent, world.GetGoal(follower).Agent);
                world.Teleport(agent, new Vec3(5, 6), (float)Math.PI / 2);
                world.Nudge(agent, new Vec2(1, -2));
                Equal(new Vec3(6, 4), world.GetAgent(agent).Position);
                Near(1, world.GetAgent(agent).Heading.Y);
                world.KnockBack(agent, new Vec2(0, 3));
                world.StepOnce();
                Expect(world.GetAgent(agent).Velocity.Y > 2, "it is knocked back");
                world.SetGoals(new[] { follower }, new[] { Goal.Steer(new Vec2(-1, 0)) });
                world.SetPaused(agent, true);
                Run(world, 1);
                Equal(AgentState.Paused, world.GetAgent(agent).State);
                Near(-1, world.GetAgent(follower).Velocity.X, 0.05);
                world.Place(follower, new Vec3(-3, 1));
                Equal(AgentState.OffMesh, world.GetAgent(follower).State);
            }
        }

        public static void ReadingFillsWhatFitsAndCountsEverybody()
        {
            using (World world = NewWorld())
            {
                AgentId[] agents = world.Spawn(Enumerable.Range(1, 3)
                    .Select(index => new AgentDef
                        { Position = new Vec3(index, 5), UserData = (ulong)index, Heading = 1 }));
                AgentId[] ids = new AgentId[3];
                var userData = new ulong[3];
                var positions = new Vec3[2];
                Vec2[] velocities = { new Vec2(9, 9), new Vec2(9, 9) }, headings = new Vec2[2];
                AgentState[] states = { AgentState.Paused, AgentState.Paused };
                Equal(3, world.ReadAgents());
                Equal(3, world.ReadAgents(ids, userData, positions, velocities, headings, states));
                Same(new[] { agents[0], agents[1], AgentId.None }, ids);
                Expect(positions[1].Equals(new Vec3(2, 5)) && velocities[1].Equals(new Vec2()), "it stands there");
                Expect(userData[1] == 2 && states[1] == AgentState.Idle, "the other spans are filled");
                Near(Math.Sin(1), headings[1].Y);

                var matrices = new Matrix4x4[3];
                var def = new TransformDef { Offset = new Vec3(10, 0.9f, 30), Scale = new Vec3(2, 3, 4) };
                Equal(3, world.ReadTransforms<Matrix4x4>(matrices, def, ids, userData));
                Matrix4x4 expected = Matrix4x4.CreateScale(2, 3, 4) * Matrix4x4.CreateRotationY((float)Math.PI / 2 - 1)
                    * Matrix4x4.CreateTranslation(13, 0.9f, 35);
                var point = new Vector3(1, 2, 3);
                Near(0, Vector3.Distance(Vector3.Transform(point, expected), Vector3.Transform(point, matrices[2])));
                Expect(ids[2] == agents[2] && userData[2] == 3, "ids come with the matrices");
            }
        }

        public static void QueriesSeeAWall()
        {
            using (World world = NewWorld("POLYGON ((0 0, 20 0, 20 10, 0 10, 0 0), (9 1, 11 1, 11 8, 9 8, 9 1))"))
            {
                Vec3 from = new Vec3(5, 5), to = new Vec3(15, 5);
                var points = new Vec3[3];
                Equal(4, world.FindPath(from, to, 0.2f, points, out PathInfo path));
                Expect(path.Complete && points[1].Equals(new Vec3(9, 8)), "the path bends round the wall");
                Near(12, path.Length);
                Near(6, world.TravelTime(from, to, 0.2f, 2).Value, 0.3);
                Equal(null, world.TravelTime(from, to, 3, 2));
                RayEnd end = world.Raycast(from, new Vec2(15, 5));
                Expect(end.Hit && end.WallNormal.X == -1, "the ray meets the wall");
                Near(20, world.NearestPoint(new Vec3(21, 4)).X, 0.01);

                AgentId near = Spawn(world, 5, 6, Goal.To(to));
                Spawn(world, 18, 1, Goal.To(from));
                var agents = new AgentId[2];
                Expect(world.FindAgentsWithin(from, 2, agents) == 1 && agents[0] == near, "one agent is near");
                world.StepOnce();
                var lines = new Line[world.ReadDebugLines(DebugLayer.Walls, null)];
                world.ReadDebugLines(DebugLayer.Walls, lines);
                Near(60 + 18, lines.Sum(line => Math.Abs(line.End.X - line.Start.X + line.End.Y - line.Start.Y)));
                Near(15, lines[world.ReadDebugLines(DebugLayer.Routes, lines, near) - 1].End.X);
            }
        }

        public static void GaitsAndNamesComeFromTheLibrary()
        {
            Library.Load();
            Gait shy = Gait.FromPreset(Personality.Shy), bold = Gait.FromTraits(new TraitLevel(Trait.Aggressive, 1));
            Equal(Gait.Neutral, Gait.FromPreset(Personality.Neutral));
            Expect(shy.GetTrait(Trait.Shy) > 0 && bold.GetTrait(Trait.Aggressive) > 0.5, "traits show");
            Near((shy.Speed + 3 * bold.Speed) / 4, Gait.Blend(new[] { shy, bold }, new[] { 1f, 3f }).Speed);
            Expect(Gait.FromOcean(new Ocean { Extraversion = 8 }).Speed > Gait.Neutral.Speed, "extraverts are brisk");
            Same(new[] { "off_mesh", "visit_started", "shy", "avx2" }, new[]
            {
                Library.NameOf(AgentState.OffMesh), Library.NameOf(EventKind.VisitStarted),
                Library.NameOf(Personality.Shy), Library.NameOf(SimdLevel.Avx2),
            });
            Expect(Library.IsAvailable(SimdLevel.Sse2) != Library.IsAvailable(SimdLevel.Neon),
                "it is one or the other");
        }
    }
}
