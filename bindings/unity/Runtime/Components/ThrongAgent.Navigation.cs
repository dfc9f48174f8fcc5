using System;
using System.Collections.Generic;
using UnityEngine;
using UnityEngine.AI;

namespace Throng
{
    // The members that users of NavMeshAgent know. Setters and goals work before it is in the world, and allocate
    // nothing. A value that the simulation refuses changes nothing, and is logged.
    public sealed partial class ThrongAgent
    {
        static Vec3[] pathBuffer = new Vec3[32];
        static readonly Line[] firstLeg = new Line[1];

        /// <summary>Its preferred speed in m/s, 0 to 50. Setting it turns the natural speed off.</summary>
        public float speed
        {
            get => walking.PreferredSpeed;
            set
            {
                bool wasNatural = walking.naturalSpeed;
                walking.naturalSpeed = false;
                if (!Change(ref walking.speed, value)) walking.naturalSpeed = wasNatural;
            }
        }

        /// <summary>In degrees a second, 6 to 57,000.</summary>
        public float angularSpeed { get => walking.angularSpeed; set => Change(ref walking.angularSpeed, value); }

        /// <summary>In m/s², 0.1 to 1,000.</summary>
        public float acceleration { get => walking.acceleration; set => Change(ref walking.acceleration, value); }

        /// <summary>How near to its goal counts as there, in metres, up to 100. Less than 0.01 is taken as that.</summary>
        public float stoppingDistance
        {
            get => walking.stoppingDistance;
            set => Change(ref walking.stoppingDistance, value >= 0 && value < 0.01f ? 0.01f : value);
        }

        /// <summary>Of the hard body, in metres, 0 to 5.</summary>
        public float radius { get => walking.radius; set => Change(ref walking.radius, value); }

        /// <summary>In metres, 0.1 to 20.</summary>
        public float height { get => walking.height; set => Change(ref walking.height, value); }

        /// <summary>As NavMeshAgent's, 0 is the most important. It is 100 less <see cref="Walking.priority"/>.</summary>
        public int avoidancePriority { get => 100 - walking.priority; set => Change(ref walking.priority, 100 - value); }

        /// <summary>Holds it where it is. It keeps its goal.</summary>
        public bool isStopped
        {
            get => stopped;
            set
            {
                stopped = value;
                if (IsPresent) Session.World.SetPaused(Id, value);
            }
        }

        /// <summary>The point that it is bound for; or where its route ends; or else where it is.</summary>
        public Vector3 destination
        {
            get => journey.target != null && !hasPath ? journey.target.position
                : journey.target == null && order == Order.Point ? ordered : pathEndPosition;
            set => SetDestination(value);
        }

        /// <summary>In m/s, at the last step. To set it, see <see cref="Steer"/> and <see cref="KnockBack"/>.</summary>
        public Vector3 velocity => latest.Velocity.ToUnity();

        /// <summary>The same as <see cref="velocity"/>, avoidance included: what root motion should aim for.</summary>
        public Vector3 desiredVelocity => velocity;

        /// <summary>The next corner of its route; or else where that ends; or else where it is.</summary>
        public Vector3 steeringTarget => hasPath && Session.World.ReadDebugLines(DebugLayer.Routes, firstLeg, Id) > 0
            ? firstLeg[0].End.ToUnity() : pathEndPosition;

        /// <summary>Where the simulation has its transform. Set it to put it exactly there, on the ground or not, as
        /// for root motion or an animation on a link. It keeps its route.</summary>
        public Vector3 nextPosition
        {
            get => IsPresent ? Session.World.GetAgent(Id).Position.ToUnity() + Vector3.up * baseOffset : transform.position;
            set
            {
                if (Enter()) Session.World.Place(Id, (value - Vector3.up * baseOffset).ToThrong());
            }
        }

        /// <summary>Whether it is in the world and on the ground.</summary>
        public bool isOnNavMesh => Enter() && Now != AgentState.OffMesh;

        /// <summary>Whether it is crossing a link.</summary>
        public bool isOnOffMeshLink => Progress.Link != LinkId.None;

        /// <summary>Where it will step off the link that it is crossing.</summary>
        public Vector3 linkExit => Progress.LinkExit.ToUnity();

        /// <summary>Whether it has a goal, and waits for its route. Routes are found within steps.</summary>
        public bool pathPending => IsPresent
            ? Now == AgentState.Moving && !Progress.HasRoute && Session.World.GetGoal(Id).Kind != GoalKind.Velocity
            : order == Order.Point || journey.target != null;

        /// <summary>Whether it has some of a route left to walk.</summary>
        public bool hasPath => Progress.HasRoute && Progress.RemainingDistance > 0;

        /// <summary>Metres of route left: infinite while that is pending, and 0 once it has stopped.</summary>
        public float remainingDistance => pathPending ? float.PositiveInfinity : Progress.RemainingDistance;

        /// <summary>Where its route really ends, which is short of a goal that is out of reach.</summary>
        public Vector3 pathEndPosition => Progress.HasRoute ? Progress.End.ToUnity() : Feet;

        /// <summary>Partial if its route ends short of its goal, and invalid if it is not in the world.</summary>
        public NavMeshPathStatus pathStatus
        {
            get
            {
                if (!IsPresent) return NavMeshPathStatus.PathInvalid;
                bool isShort = Now == AgentState.Partial || Now == AgentState.Unreachable;
                Goal goal = Session.World.GetGoal(Id);
                if (goal.Kind == GoalKind.Point && hasPath && Progress.Attractor == AttractorId.None)
                {
                    Vector3 gap = goal.Point.ToUnity() - pathEndPosition;
                    isShort = new Vector3(gap.x, 0, gap.z).magnitude > radius + Reach;
                }
                return isShort ? NavMeshPathStatus.PathPartial : NavMeshPathStatus.PathComplete;
            }
        }

        // The simulation counts a goal as reached from this many metres.
        const float Reach = 0.25f;

        bool IsPresent => IsInWorld && Session.World.Contains(Id);
        AgentProgress Progress => IsPresent ? Session.World.GetProgress(Id) : default(AgentProgress);
        AgentState Now => Session.World.GetAgent(Id).State;

        /// <summary>Sends it to a point, in place of its journey's target. It is cheap to repeat in every frame.</summary>
        /// <returns>False if the point is not a number, or over 32 km from the origin.</returns>
        public bool SetDestination(Vector3 target) => Give(Order.Point, target);

        /// <summary>Has it walk at a velocity of up to 50 m/s, avoiding others but with no route.</summary>
        public bool Steer(Vector3 wanted) => Give(Order.Velocity, wanted);

        /// <summary>Drops its goal. It stands, and still steps aside for others.</summary>
        public void ResetPath() => Give(Order.None, Vector3.zero);

        /// <summary>Puts it at rest on the ground nearest to a point. It keeps its goal.</summary>
        /// <returns>False if there is no ground within 2 m, or no world is running.</returns>
        public bool Warp(Vector3 newPosition)
        {
            if (!IsPresent)
            {
                transform.position = newPosition + Vector3.up * baseOffset;
                ApplyChanges();
                return Enter();
            }
            try
            {
                Session.World.Teleport(Id, newPosition.ToThrong());
            }
            catch (ThrongException error) when (error.Status == Status.InvalidArgument)
            {
                return false;
            }
            transform.position = nextPosition;
            shownAt = transform.position;
            return true;
        }

        /// <summary>Shifts it by up to 100 m, sliding along walls. It keeps its route.</summary>
        public void Move(Vector3 offset)
        {
            if (Enter()) Session.World.Nudge(Id, offset.ToPlane());
        }

        /// <summary>Adds a velocity of up to 50 m/s, which dies away at its acceleration.</summary>
        public void KnockBack(Vector3 added)
        {
            if (Enter()) Session.World.KnockBack(Id, added.ToPlane());
        }

        /// <summary>Turns it to a point where it stands or sits, until it next sets out.</summary>
        public void TurnTowards(Vector3 point)
        {
            if (Enter()) Session.World.Turn(Id, Orientation.Toward(point.ToPlane()));
        }

        /// <summary>Ends its crossing of a script-driven link.</summary>
        public void CompleteOffMeshLink()
        {
            if (isOnOffMeshLink) Session.World.FinishLink(Id);
        }

        /// <summary>Fills a list with the corners of its shortest way to a point, or as near as it can get.</summary>
        /// <returns>Whether that way leads all the way.</returns>
        public bool CalculatePath(Vector3 targetPosition, List<Vector3> corners)
        {
            corners.Clear();
            if (!Enter()) return false;
            World simulation = Session.World;
            Vec3 from = simulation.GetAgent(Id).Position, to = targetPosition.ToThrong();
            int count;
            PathInfo path;
            while ((count = simulation.FindPath(from, to, radius, pathBuffer, out path)) > pathBuffer.Length)
                pathBuffer = new Vec3[2 * count];
            for (int index = 0; index < count; index++) corners.Add(pathBuffer[index].ToUnity());
            return path.Complete;
        }

        /// <summary>Walks a straight line over the ground from where it stands.</summary>
        /// <returns>Whether a wall stops that short of the target.</returns>
        public bool Raycast(Vector3 targetPosition, out NavMeshHit hit)
        {
            hit = default(NavMeshHit);
            if (!Enter()) return false;
            Vec3 from = Session.World.GetAgent(Id).Position;
            RayEnd end = Session.World.Raycast(from, targetPosition.ToPlane());
            hit.position = end.Point.ToUnity();
            hit.normal = end.WallNormal.ToUnity();
            hit.distance = Vector3.Distance(from.ToUnity(), hit.position);
            return hit.hit = end.Hit;
        }

        /// <summary>Enters a running world now rather than at its next update, as just after Instantiate.</summary>
        bool Enter()
        {
            if (!IsInWorld && isActiveAndEnabled)
            {
                ThrongWorld home = Roster.Home(this);
                if (home != null) home.Session?.Flush();
            }
            return IsPresent;
        }

        bool Change<T>(ref T field, T value)
        {
            T before = field;
            field = value;
            try
            {
                if (IsPresent) Session.World.SetSettings(Id, FillSettings());
                else ApplyChanges();
                return true;
            }
            catch (ThrongException error) when (error.Status == Status.InvalidArgument)
            {
                field = before;
                Debug.LogError($"{name}: {error.Message}", this);
                return false;
            }
        }

        bool Give(Order kind, Vector3 vector)
        {
            float limit = kind == Order.Velocity ? 50 : 32000;
            float size = kind == Order.Velocity ? new Vector3(vector.x, 0, vector.z).magnitude
                : Math.Max(Math.Abs(vector.x), Math.Max(Math.Abs(vector.y), Math.Abs(vector.z)));
            if (!(size <= limit))
            {
                Debug.LogError($"{name}: the {kind} is {vector}, but must be finite and within {limit}.", this);
                return false;
            }
            journey.target = null;
            journey.chooseRegion = false;
            order = kind;
            ordered = vector;
            if (IsPresent) SendGoal();
            return true;
        }
    }
}
