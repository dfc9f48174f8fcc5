using System;
using UnityEngine;

namespace Throng
{
    /// <summary>The parameters that an agent sets on an Animator. Those that its controller lacks are passed over.</summary>
    [Serializable]
    public sealed class AnimatorFeed
    {
        [Tooltip("Without it: the first Animator on this GameObject or its children. Turn its root motion off.")]
        public Animator animator;

        [Tooltip("A float: its speed in m/s.")]
        public string speed = "Speed";

        [Tooltip("A float: the part of its velocity that is straight ahead, in m/s.")]
        public string forward = "Forward";

        [Tooltip("A float: the part that is to its right, in m/s. People sidestep: blend by this, or feet will slide.")]
        public string sideways = "Sideways";

        [Tooltip("A float: how fast it turns to its right, in degrees a second.")]
        public string turn = "Turn";

        [Tooltip("An int: its AgentState, such as 1 for moving and 3 for visiting.")]
        public string state = "State";

        [Tooltip("An int: its ActivityKind, such as 2 for queueing and 4 for visiting.")]
        public string activity = "Activity";

        [Tooltip("A bool: whether it is on a seat.")]
        public string seated = "Seated";

        [Tooltip("Seconds over which the floats are smoothed."), Min(0)]
        public float damping = 0.1f;

        [NonSerialized] Animator target;
        [NonSerialized] RuntimeAnimatorController controller;
        [NonSerialized] int? speedId, forwardId, sidewaysId, turnId, stateId, activityId, seatedId;
        [NonSerialized] float? lastYaw;

        internal void Find(Component owner)
        {
            target = animator != null ? animator : owner.GetComponentInChildren<Animator>();
            controller = null;
            lastYaw = null;
        }

        internal void Feed(ThrongAgent owner, AgentInfo agent, Quaternion rotation, float seconds)
        {
            if (target == null || !target.isActiveAndEnabled || target.runtimeAnimatorController == null || seconds <= 0) return;
            if (controller != target.runtimeAnimatorController) FindParameters();

            Vector3 velocity = agent.Velocity.ToUnity(), local = Quaternion.Inverse(rotation) * velocity;
            float yaw = -(rotation * Vector3.forward).Bearing() * Mathf.Rad2Deg;
            Set(speedId, velocity.magnitude, seconds);
            Set(forwardId, local.z, seconds);
            Set(sidewaysId, local.x, seconds);
            Set(turnId, Mathf.DeltaAngle(lastYaw ?? yaw, yaw) / seconds, seconds);
            if (stateId != null) target.SetInteger(stateId.Value, (int)agent.State);
            AgentActivity doing = activityId == null && seatedId == null ? default(AgentActivity) : owner.Activity;
            if (activityId != null) target.SetInteger(activityId.Value, (int)doing.Kind);
            if (seatedId != null) target.SetBool(seatedId.Value, doing.Seated);
            lastYaw = yaw;
        }

        void Set(int? id, float value, float seconds)
        {
            if (id != null) target.SetFloat(id.Value, value, damping, seconds);
        }

        // Setting a parameter that is not there logs a warning in every frame.
        void FindParameters()
        {
            controller = target.runtimeAnimatorController;
            AnimatorControllerParameter[] all = target.parameters;
            speedId = IdOf(all, speed);
            forwardId = IdOf(all, forward);
            sidewaysId = IdOf(all, sideways);
            turnId = IdOf(all, turn);
            stateId = IdOf(all, state, AnimatorControllerParameterType.Int);
            activityId = IdOf(all, activity, AnimatorControllerParameterType.Int);
            seatedId = IdOf(all, seated, AnimatorControllerParameterType.Bool);
        }

        static int? IdOf(
            AnimatorControllerParameter[] all, string name,
            AnimatorControllerParameterType type = AnimatorControllerParameterType.Float) =>
            Array.Find(all, parameter => parameter.name == name && parameter.type == type)?.nameHash;
    }
}
