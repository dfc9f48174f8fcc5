using System;
using UnityEngine;

namespace Throng
{
    /// <summary>Where somebody is bound in the end, and with whom.</summary>
    [Serializable]
    public sealed class Journey
    {
        // Each new point costs a route.
        const float RetargetDistance = 0.25f;

        [Tooltip("A region to go to, an agent to follow, or any other object to walk to, even as it moves.")]
        public Transform target;

        [Tooltip("Without a target: take a spot in the region that best suits its motives.")]
        public bool chooseRegion;

        [Tooltip("Leave the world on reaching the target.")]
        public bool leave;

        [Tooltip("What it faces when it is there. Without it: what it came for.")]
        public Transform face;

        [Tooltip("Seconds after the world's start by which it wants to be there, or 0. It hurries if late."), Min(0)]
        public float deadline;

        [Tooltip("A group to choose and walk with. Without a target of its own, it takes the leader's.")]
        public ThrongGroup group;

        [Tooltip("Its desire to stay with its group. Below 1 it sometimes strays, and rejoins later."), Range(0, 1)]
        public float loyalty = 1;

        [NonSerialized] Transform watched;
        [NonSerialized] Vector3 watchedAt;

        /// <summary>Null while the target is a region or an agent that is not in the world.</summary>
        internal Goal? GoalFor(ThrongComponent user)
        {
            OnArrival action = leave ? OnArrival.Leave : OnArrival.Stay;
            watched = null;
            if (target == null) return chooseRegion ? Goal.Preference : Goal.None;
            if (target.TryGetComponent(out ThrongRegion region))
                return user.Need(region) == 0 ? (Goal?)null : Goal.To(region.Id, action);
            if (target.TryGetComponent(out ThrongAgent leader))
                return user.Need(leader) == 0 ? (Goal?)null : Goal.Follow(leader.Id, action);
            watched = target;
            watchedAt = target.position;
            return Goal.To(watchedAt.ToThrong(), action);
        }

        internal bool HasTargetMoved =>
            watched != null && watched == target && Vector3.Distance(watched.position, watchedAt) > RetargetDistance;

        /// <summary>Fills in all but the goal.</summary>
        internal void Fill(AgentDef def, ThrongComponent user)
        {
            def.Deadline = deadline != 0 ? deadline : (float?)null;
            def.Groups = user.Need(group) == 0 ? Array.Empty<GroupId>() : new[] { group.Id };
            def.Loyalty = loyalty;
            def.Orientation = Coordinates.Toward(face);
        }

        internal Journey Copy() => (Journey)MemberwiseClone();
    }
}
