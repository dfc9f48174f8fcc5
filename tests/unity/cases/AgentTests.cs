using System;
using System.Collections.Generic;
using System.Linq;
using Harness;
using NUnit.Framework;
using UnityEngine;
using UnityEngine.AI;

namespace Throng.Cases
{
    public sealed class AgentTests : Level
    {
        [Test]
        public void ItWalksRoundAWallFacingItsWayAndArrivesOnce([Values(false, true)] bool overlaps)
        {
            world.overlapStep = overlaps;
            Wall(0, -3, 1, 14);
            ThrongAgent agent = Walker(At(-5, -2), At(6, -1));
            agent.baseOffset = 1;
            int arrivals = 0;
            agent.onArrived.AddListener(() => arrivals++);
            Player.Play(reloadDomain: false);

            float furthest = 0;
            Arrive(agent, 20, () =>
            {
                furthest = Math.Max(furthest, agent.transform.position.z);
                if (agent.velocity.magnitude > 1.2f)
                    Assert.That(Vector3.Dot(agent.transform.forward, agent.velocity.normalized), Is.GreaterThan(0.9f));
            });
            Player.Run(2);
            AssertNear(agent.transform.position, new Vector3(6, 1, -1));
            Assert.That(furthest, Is.InRange(4.15f, 5));
            Assert.That(arrivals, Is.EqualTo(1));
        }

        [Test]
        public void ItReportsItsPathAsNavMeshAgentDoes()
        {
            Wall(0, -3, 1, 14);
            var agent = Add<ThrongAgent>("Agent", -5, 0);
            Player.Play();
            Player.Frame();
            Assert.That(agent.isOnNavMesh && !agent.pathPending && !agent.hasPath && agent.remainingDistance == 0);

            agent.destination = At(5, 0);
            Assert.That(agent.pathPending && float.IsInfinity(agent.remainingDistance));
            RunUntil(() => !agent.pathPending, 1);
            Assert.That(agent.remainingDistance, Is.EqualTo(2 * Math.Sqrt(4.5 * 4.5 + 16) + 1).Within(0.5));
            Assert.That(agent.hasPath && agent.pathStatus == NavMeshPathStatus.PathComplete);
            AssertNear(agent.steeringTarget, At(-0.5f, 4), 0.4f);

            var corners = new List<Vector3>();
            Assert.That(agent.CalculatePath(At(5, 0), corners));
            Assert.That(corners, Has.Count.EqualTo(4));
            AssertNear(corners[1], At(-0.5f, 4));
            Assert.That(agent.Raycast(At(5, 0), out NavMeshHit hit));
            AssertNear(hit.position, At(-0.5f, 0));
            AssertNear(hit.normal, At(-1, 0), 0.01f);

            agent.SetDestination(At(-25, 0));
            RunUntil(() => !agent.pathPending, 1);
            Assert.That(agent.pathStatus, Is.EqualTo(NavMeshPathStatus.PathPartial));
            AssertNear(agent.pathEndPosition, At(-14.8f, 0));
            AssertNear(agent.destination, At(-25, 0));

            agent.ResetPath();
            Player.Run(1);
            Assert.That(!agent.hasPath && !agent.pathPending && agent.velocity.magnitude < 0.01f);
        }

        [Test]
        public void SpeedStoppingAndSteeringApplyAtOnce()
        {
            ThrongAgent agent = Walker(At(-14, 0), At(14, 0));
            Player.Play();
            Player.Run(2);
            Assert.That(agent.velocity.x, Is.EqualTo(agent.speed).Within(0.01).And.EqualTo(1.34).Within(0.01));
            agent.speed = 3;
            Player.Run(1);
            Assert.That(agent.velocity.x, Is.EqualTo(3).Within(0.01));

            agent.isStopped = true;
            Player.Run(0.5f);
            Vector3 held = agent.transform.position;
            Player.Run(1);
            AssertNear(agent.transform.position, held, 0.001f);

            agent.isStopped = false;
            agent.Steer(At(0, -1));
            Player.Run(2);
            AssertNear(agent.velocity, At(0, -1), 0.01f);
            AssertNear(agent.desiredVelocity, At(0, -1), 0.01f);
            Assert.That(agent.pathPending, Is.False);
        }

        [Test]
        public void ARefusedValueIsLoggedAndChangesNothing()
        {
            ThrongAgent agent = Walker(At(0, 0), At(3, 0));
            Player.Play();
            Player.Frame();
            agent.speed = 99;
            AssertLogged("Walker", "speed", "99", "50");
            Assert.That(agent.walking.naturalSpeed && agent.speed == 1.34f);
            Assert.That(agent.SetDestination(At(float.NaN, 0)), Is.False);
            AssertLogged("NaN");
            Assert.That(agent.Warp(At(100, 0)), Is.False);
            Arrive(agent, 5);
            AssertNear(agent.transform.position, At(3, 0));
        }

        [Test]
        public void ItGoesWithItsTransformButNotOffTheGround([Values(false, true)] bool overlaps)
        {
            world.overlapStep = overlaps;
            var agent = Add<ThrongAgent>("Agent");
            Player.Play();
            Player.Frame();
            foreach (Vector3 place in new[] { At(8, 3), At(8.3f, 3) })
            {
                agent.transform.position = place;
                Player.Run(0.05f);
                AssertNear(agent.transform.position, place, 0.05f);
                AssertNear(agent.nextPosition, place, 0.05f);
            }
            agent.transform.position = At(80, 3);
            Player.Run(0.05f);
            AssertNear(agent.transform.position, At(8.3f, 3));
        }

        [Test]
        public void OneMadeDuringPlayCanBeWarpedAtOnce()
        {
            Player.Play();
            Player.Frame();
            var agent = Add<ThrongAgent>("Agent", 500, 0);
            Assert.That(agent.Warp(At(2, 3)) && agent.isOnNavMesh);
            AssertNear(agent.transform.position, At(2, 3), 0.001f);
        }

        [Test]
        public void WithoutUpdatePositionTheGameMovesIt()
        {
            ThrongAgent agent = Walker(At(0, 0), At(10, 0));
            agent.updatePosition = false;
            Player.Play();
            Player.Run(2);
            AssertNear(agent.transform.position, At(0, 0), 0.001f);
            Assert.That(agent.nextPosition.x, Is.GreaterThan(1.5f));
            agent.nextPosition = At(5, 5);
            Player.Run(0.1f);
            AssertNear(agent.nextPosition, At(5, 5));
        }

        [Test]
        public void ItFollowsAMovingObjectAnotherAgentAndARegion()
        {
            var agent = Add<ThrongAgent>("Agent");
            agent.journey.target = new GameObject("Flag").transform;
            Player.Play();
            Player.Frame();
            agent.journey.target.position = At(4, 4);
            Player.Run(6);
            AssertNear(agent.transform.position, At(4, 4));

            Player.Edit(agent, it => it.journey.target = Walker(At(2, 4), At(-6, 4)).transform);
            Player.Run(12);
            AssertNear(agent.transform.position, At(-6, 4), 1.5f);

            Player.Edit(agent, it => it.journey.target = Add<ThrongRegion>("Exit", -10, -5).transform);
            Player.Edit(agent, it => it.journey.leave = true);
            RunUntil(() => !agent.gameObject.activeSelf, 15);
            Assert.That(Simulation.AgentCount, Is.EqualTo(1));
        }

        [Test]
        public void ItFeedsTheParametersThatItsAnimatorHas()
        {
            ThrongAgent agent = Walker(At(-10, 0), At(10, 0));
            agent.updateRotation = false;
            var animator = Add<Animator>("Model");
            animator.transform.SetParent(agent.transform, false);
            animator.runtimeAnimatorController = Controller("Speed", "Forward", "Sideways", "State");
            Player.Play();
            Player.Run(3);

            // It faces +z and walks along +x, which is to its right.
            Assert.That(animator.GetFloat("Sideways"), Is.EqualTo(1.34).Within(0.01));
            Assert.That(animator.GetFloat("Forward"), Is.EqualTo(0).Within(0.05));
            Assert.That(animator.GetFloat("Speed"), Is.EqualTo(1.34).Within(0.01));
            Assert.That(animator.GetInteger("State"), Is.EqualTo(1));

            agent.updateRotation = true;
            animator.runtimeAnimatorController = Controller("Turn");
            Player.Frame();
            agent.SetDestination(At(agent.transform.position.x, -9));
            Player.Run(0.15f);
            Assert.That(animator.GetFloat("Turn"), Is.InRange(30, 361));
        }

        public static Controller Controller(params string[] names) => new Controller
        {
            Parameters = Array.ConvertAll(names, name => new AnimatorControllerParameter
            {
                name = name,
                type = name == "State" || name == "Activity"
                    ? AnimatorControllerParameterType.Int
                    : AnimatorControllerParameterType.Float,
            }),
        };

        [Test]
        public void AScriptEndsItsCrossingOfALink()
        {
            world.ground.polygons = new[]
            {
                new GroundOutline { corners = Rectangle(-5, -6, 5, -1) },
                new GroundOutline { corners = Rectangle(-5, 1, 5, 6), height = 3 },
            };
            var link = Add<ThrongLink>("Ladder");
            link.end.y = 3;
            link.scriptDriven = true;
            ThrongAgent agent = Walker(At(-3, -4), new Vector3(3, 3, 4));
            Player.Play();
            RunUntil(() => agent.isOnOffMeshLink, 8);
            Player.Run(6);
            Assert.That(agent.isOnOffMeshLink);
            AssertNear(agent.linkExit, new Vector3(0, 3, 1.5f), 0.6f);
            agent.CompleteOffMeshLink();
            Arrive(agent, 8);
            AssertNear(agent.transform.position, new Vector3(3, 3, 4));
        }

        [Test]
        public void AnEditKeepsAGaitFromOceanAndTheDesiresThatVisitsHaveStilled()
        {
            Add<ThrongAttractor>("Cafe", 2, 0).minStay = Player.Find<ThrongAttractor>("Cafe").maxStay = 1;
            ThrongAgent agent = Walker(At(0, 0), At(6, 0));
            agent.motives = Category("", "cafe").motives;
            agent.motives.oceanSetsGait = true;
            agent.motives.ocean.extraversion = 10;
            Player.Play();
            Arrive(agent, 15);
            Player.Edit(agent, it => it.walking.radius = 0.3f);
            Player.Run(1);

            AgentSettings settings = Simulation.GetSettings(agent.Id);
            Assert.That(settings.Radius, Is.EqualTo(0.3f));
            Assert.That(settings.Gait.Speed, Is.EqualTo(1.55).Within(0.01));
            Assert.That(Player.Find<ThrongAttractor>("Cafe").Attendance.Visits, Is.EqualTo(1));
            Assert.That(agent.State, Is.EqualTo(AgentState.Arrived));
        }

        [Test]
        public void ItJoinsAndLeavesGroupsAsTheyComeAndGo()
        {
            ThrongGroup tour = Add<ThrongGroup>("Tour"), other = Add<ThrongGroup>("Other");
            tour.leader = Walker(At(0, 0), At(10, 0), "Guide");
            var member = Add<ThrongAgent>("Member", -1, 1);
            member.journey.group = tour;
            Player.Play();
            Player.Run(12);
            AssertNear(member.transform.position, At(10, 0), 1.5f);

            Func<int[]> sizes = () => new[] { tour, other }.Select(group => Simulation.GetGroupInfo(group.Id).MemberCount).ToArray();
            tour.enabled = false;
            Player.Frame();
            tour.enabled = true;
            Player.Frame();
            Assert.That(sizes(), Is.EqualTo(new[] { 2, 0 }));
            Player.Edit(member, it => it.journey.group = other);
            Player.Frame();
            Assert.That(sizes(), Is.EqualTo(new[] { 1, 1 }));
        }
    }
}
