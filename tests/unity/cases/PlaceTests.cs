using System;
using System.Linq;
using Harness;
using NUnit.Framework;
using UnityEngine;

namespace Throng.Cases
{
    public sealed class PlaceTests : Level
    {
        bool IsOpenBetween(Vector3 from, Vector3 to) => !Simulation.Raycast(from.ToThrong(), to.ToPlane()).Hit;

        [Test]
        public void AnObstacleTurnsAndScalesAsItsTransformDoes()
        {
            ThrongObstacle wall = Wall(2, 1, 8, 0.5f);
            wall.transform.rotation = Quaternion.Euler(0, 30, 0);
            wall.center = new Vector3(0.5f, 0, 0);
            Player.Play();
            Func<float, bool> isOpenAt = x => IsOpenBetween(
                wall.transform.TransformPoint(new Vector3(x, -0.5f, -2)), wall.transform.TransformPoint(new Vector3(x, -0.5f, 2)));
            float[] probes = { -0.05f, 0.05f, 0.95f, 1.05f };
            Assert.That(probes.Select(isOpenAt), Is.EqualTo(new[] { true, false, false, true }));

            wall.transform.localScale = new Vector3(3, 2, 0.5f);
            wall.transform.rotation = Quaternion.Euler(0, -70, 0);
            Player.Run(1);
            Assert.That(probes.Select(isOpenAt), Is.EqualTo(new[] { true, false, false, true }));

            Player.Edit(wall, it => it.shape = ObstacleShape.Polygon);
            Assert.That(new[] { -0.55f, -0.45f, 0.45f, 0.55f }.Select(isOpenAt), Is.EqualTo(new[] { true, false, false, true }));
        }

        [Test]
        public void ADoorHoldsPeopleUntilItOpens()
        {
            ThrongObstacle door = Wall(0, 0, 0.3f, 22);
            ThrongAgent agent = Walker(At(-3, 0), At(3, 0));
            Player.Play();
            RunUntil(() => agent.State == AgentState.Unreachable, 6);
            StringAssert.Contains("shut", world.Explain(agent.Id));
            door.IsOpen = true;
            Arrive(agent, 6);
        }

        [Test]
        public void AnObstacleThatPhysicsMovesHasASteadyVelocityAndIsCutOutOnlyAtRest()
        {
            ThrongObstacle car = Wall(-10, 0, 2, 2);
            Player.Play();
            for (int frame = 1; frame <= 144 * 2; frame++)
            {
                // 3 m/s in steps at 50 Hz, under frames at 144 Hz.
                car.transform.position = new Vector3(-10 + frame * 50 / 144 * 3f / 50, 1, 0);
                Player.Frame(1f / 144);
                if (frame < 72) continue;
                Assert.That(Simulation.GetObstacle(car.Id).Velocity.X, Is.EqualTo(3).Within(0.35));
            }
            Assert.That(IsOpenBetween(At(-4, -3), At(-4, 3)));
            Player.Run(0.7f);
            Assert.That(IsOpenBetween(At(-4, -3), At(-4, 3)), Is.False);

            car.transform.position = new Vector3(9, 1, 0);
            Player.Frame();
            Assert.That(Simulation.GetObstacle(car.Id).Velocity.X, Is.EqualTo(0).Within(0.01), "a jump is no velocity");
        }

        [Test]
        public void PeopleGiveWayToThePlayerWhetherItWalksOrStands()
        {
            var player = Add<ThrongPlayerBody>("Player", -8, 0);
            Spawner("Crowd", 0, 0, 12).onSpots = true;
            ThrongAgent passer = Walker(At(-14, 0), At(-4, 0));
            Player.Play();
            Action assertRoom = () =>
                Assert.That(Positions().Min(at => Vector3.Distance(at, player.transform.position)), Is.GreaterThan(0.55f));
            Arrive(passer, 15, assertRoom);
            RunUntil(() => player.transform.position.x > 6, 12, () =>
            {
                player.transform.position += At(1.4f / 60, 0);
                assertRoom();
            });
        }

        [Test]
        public void PeopleStandInAnAttractorsLineAndTheirAnimatorsKnow()
        {
            var kiosk = Add<ThrongAttractor>("Kiosk", 4, 0);
            kiosk.capacity = 1;
            kiosk.minStay = kiosk.maxStay = 100;
            kiosk.line = new[] { new Vector2(0, 3), new Vector2(0, 8) };
            ThrongAgent[] agents = { Walker(At(2, 0), At(-8, 0)), Walker(At(0, 3), At(-8, 0)) };
            foreach (ThrongAgent agent in agents)
            {
                agent.motives = Category("", "kiosk").motives;
                agent.gameObject.AddComponent<Animator>().runtimeAnimatorController = AgentTests.Controller("Activity");
            }
            Player.Play();
            Player.Run(10);
            Assert.That(agents.Count(agent => agent.Activity.Kind == ActivityKind.Visiting), Is.EqualTo(1));
            ThrongAgent waiter = agents.Single(agent => agent.Activity.Kind == ActivityKind.Queueing);
            Assert.That(waiter.GetComponent<Animator>().GetInteger("Activity"), Is.EqualTo(2));
            AssertNear(waiter.transform.position, At(4, 3), 0.36f);
        }

        [Test]
        public void ASeatFacesAsItsRegionIsTurnedAndAScriptCanTurnTheSitter()
        {
            var bench = Add<ThrongRegion>("Bench", 4, 0);
            bench.transform.rotation = Quaternion.Euler(0, 90, 0);
            bench.seats = new[] { Vector2.zero };
            bench.seatAngles = new[] { 90f };
            var agent = Add<ThrongAgent>("Sitter");
            agent.journey.target = bench.transform;
            Player.Play();
            Player.Run(8);
            Assert.That(agent.Activity.Seated);
            AssertNear(agent.transform.forward, At(0, -1), 0.05f);
            agent.TurnTowards(At(-9, 0));
            Player.Run(2);
            AssertNear(agent.transform.forward, At(-1, 0), 0.05f);
        }

        [Test]
        public void ARegionsSpotsAndVisitorsGoWithIt()
        {
            var region = Add<ThrongRegion>("Cafe", 8, 5);
            var cafe = region.gameObject.AddComponent<ThrongAttractor>();
            cafe.minStay = 100;
            Spawner("Doors", -5, 0, 6, Category("Thirsty", " CAFE "));
            Player.Play();
            RunUntil(() => cafe.Attendance.Visitors == 6, 25);

            region.transform.SetPositionAndRotation(At(8, -5), Quaternion.Euler(0, 90, 0));
            Player.Edit(region, it => it.spots = 8);
            Player.Run(20);
            Assert.That(Simulation.GetSpots(region.Id), Has.Length.EqualTo(8));
            Assert.That(Simulation.GetSpots(region.Id).All(spot => Math.Abs(spot.Position.X - 8) < 2 && Math.Abs(spot.Position.Y + 5) < 3));
        }

        [Test]
        public void ARefusedPlaceIsLoggedOnceKeepsItsLastSettingsAndRecovers()
        {
            var cafe = Add<ThrongAttractor>("Cafe", 5, 5);
            Player.Play();
            Player.Frame();
            for (int x = 50; x < 60; x++)
            {
                cafe.transform.position = At(x, 5);
                Player.Frame();
            }
            AssertLogged("Cafe", "position");
            AssertNear(Simulation.GetAttractor(cafe.Id).Position.ToUnity(), At(5, 5));

            cafe.transform.position = At(-5, 2);
            Player.Frame();
            Assert.That(cafe.Problem, Is.Null);
            AssertNear(Simulation.GetAttractor(cafe.Id).Position.ToUnity(), At(-5, 2));
        }

        [Test]
        public void ACelebritysDrawComesAndGoesWithTheCelebrity()
        {
            ThrongAgent star = Walker(At(0, 0), At(10, 5), "Star");
            var fame = Add<ThrongAttractor>("Fame", 300, 0);
            fame.carrier = star;
            fame.minStay = 60;
            Spawner("Doors", -4, 0, 5, Category("Fan", "fame"));
            Player.Play();
            Player.Run(25);
            Assert.That(Positions().Max(at => Vector3.Distance(at, At(10, 5))), Is.LessThan(3));

            star.enabled = false;
            Assert.That(fame.Attendance.Visitors, Is.EqualTo(0));
            Player.Frame();
            Assert.That(fame.IsInWorld, Is.False);
            star.enabled = true;
            RunUntil(() => fame.Attendance.Visitors == 5, 15);
            star.enabled = false;
            star.enabled = true;
            Player.Frame();
            Assert.That(Simulation.GetAttractor(fame.Id).Carrier, Is.EqualTo(star.Id));
        }

        [Test]
        public void TheWorldsChoicesApplyWithoutARestart()
        {
            var cafe = Add<ThrongAttractor>("Cafe", 5, 0);
            Spawner("Doors", 0, 0, 4, Category("Thirsty", "cafe"));
            world.choices.schedules = new[] { new Schedule { kind = "cafe", change = -1 }, default(Schedule) };
            Player.Play();
            Player.Run(5);
            Assert.That(cafe.Attendance.Occupancy, Is.EqualTo(0));
            Player.Edit(world, it => it.choices.schedules = new Schedule[0]);
            Player.Run(5);
            Assert.That(cafe.Attendance.Occupancy, Is.EqualTo(4));
            Assert.That(Simulation.Time, Is.GreaterThan(9));

            Player.Edit(world, it => it.choices.hurry = 0);
            Player.Run(0.1f);
            AssertLogged("hurry");
        }

        [Test]
        public void PaintFillsTheCellsUnderItAndOutlastsAResize()
        {
            var background = Add<ThrongBackground>("Plaza", -12, -8);
            background.columns = 3;
            background.rows = 2;
            background.Paint(At(8, -4), 1, 0.25f, 0);
            Player.Play();
            Player.Frame();
            Assert.That(Drawn.People, Has.Count.EqualTo(16));
            Assert.That(Drawn.People.All(person => person.Position.x > 4 && person.Position.z < 0));

            background.Paint(At(-8, 4), 1, 0.125f, 0);
            Assert.That(WalkerCount(), Is.EqualTo(24));
            Player.Edit(background, it => it.columns = 2);
            Player.Frame();
            Assert.That(Drawn.People, Has.Count.EqualTo(8));
            Assert.That(Drawn.People.All(person => person.Position.x < -4 && person.Position.z > 0));

            Assert.Throws<ArgumentOutOfRangeException>(() => background.Paint(At(0, 0), 1, 5));
            Add<ThrongBackground>("Second");
            Player.Frame();
            AssertLogged("Second", "another background");
            background.enabled = false;
            Player.Frame();
            Assert.That(Drawn.People, Is.Empty);
            Assert.That(Player.Find<ThrongBackground>("Second").IsInWorld);
        }
    }
}
