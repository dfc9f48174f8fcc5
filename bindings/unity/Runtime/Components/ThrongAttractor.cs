using System;
using UnityEngine;

namespace Throng
{
    /// <summary>A place, or a person, that those with a desire for its kind come to visit. Moving it ends its visits:
    /// give one that keeps moving a carrier.</summary>
    [AddComponentMenu("Throng/Throng Attractor")]
    public sealed class ThrongAttractor : ThrongComponent
    {
        [Tooltip("What desires call it, such as food. If it is blank, the GameObject's name serves.")]
        public string kind = "";

        [Tooltip("The most visitors at once, counting those on their way."), Min(0)]
        public int capacity = 10;

        [Tooltip("The shortest stay, in seconds."), Min(0)]
        public float minStay = 10;

        [Tooltip("The longest stay in seconds, if that is more."), Min(0)]
        public float maxStay = 30;

        [Tooltip("The factor on its pull, up to 100. Below 0 it repels, and nobody visits it."), Min(-1)]
        public float strength = 1;

        [Tooltip("How far it repels at a strength of -1, in metres."), Range(0.1f, 100)]
        public float range = 6;

        [Tooltip("Visitors stand on this region's spots. Without it: this GameObject's, or else round the attractor.")]
        public ThrongRegion region;

        [Tooltip("It moves with this agent, as a celebrity's draw does. Without it: this GameObject's, if any.")]
        public ThrongAgent carrier;

        [Tooltip("What its visitors face. Without it: what its region says, or else the attractor.")]
        public Transform face;

        [Tooltip("Where people wait when it is full, from the head, as (x, z) in its own space. Empty: it finds a way.")]
        public Vector2[] line = { };

        [NonSerialized] AgentId carriedBy;

        /// <summary>Its id in the world's simulation, or none.</summary>
        public AttractorId Id => (AttractorId)RawId;

        /// <summary>How many are at it, bound for it and waiting, and how many have been.</summary>
        public Attendance Attendance => IsInWorld && !HasLostCarrier ? Session.World.GetAttendance(Id) : default(Attendance);

        internal override Stage Stage => Stage.Attractor;
        internal override Enum TypedId => Id;

        bool HasLostCarrier => carriedBy != AgentId.None && !Session.World.Contains(carriedBy);

        internal override ulong Apply(World simulation)
        {
            if (HasLostCarrier) SetId(0);
            AttractorDef def = Describe();
            if (def.Carrier == AgentId.None && OrOwn(carrier) != null) return 0;
            AttractorId id = Id;
            if (IsInWorld) simulation.SetAttractor(id, def);
            else id = simulation.AddAttractor(def);
            carriedBy = def.Carrier;
            return (ulong)id;
        }

        internal override void Remove(World simulation) => simulation.RemoveAttractor(Id);

        internal override void Export(SceneFile file) => file.Add(name, Id, Describe());

        internal override void Watch(float seconds)
        {
            if (carriedBy == AgentId.None) base.Watch(seconds);
        }

        AttractorDef Describe()
        {
            var bearer = (AgentId)Need(OrOwn(carrier));
            return new AttractorDef
            {
                Kind = Session.Kinds.Number(string.IsNullOrWhiteSpace(kind) ? name : kind),
                Position = (bearer == AgentId.None ? transform : OrOwn(carrier).transform).position.ToThrong(),
                Capacity = capacity,
                MinStay = minStay,
                MaxStay = Mathf.Max(minStay, maxStay),
                Strength = strength,
                Range = range,
                Region = bearer == AgentId.None ? (RegionId)Need(OrOwn(region)) : RegionId.None,
                Carrier = bearer,
                Orientation = Coordinates.Toward(face),
                Line = transform.Place(line).ToPlane(),
            };
        }

        void OnDrawGizmos()
        {
            Vector3 position = (carrier != null ? carrier.transform : transform).position;
            Color color = strength < 0 ? Outlines.Obstacle : Outlines.Attractor;
            Outlines.DrawCircle(position, strength < 0 ? -strength * range : 0.8f, color);
            Gizmos.DrawSphere(position, 0.25f);
            Outlines.DrawPath(transform.Place(line), color);
            if (region != null) Gizmos.DrawLine(position, region.transform.position);
        }
    }
}
