using System;
using System.Linq;
using UnityEngine;

namespace Throng
{
    /// <summary>An area to spawn in, walk to, stand in, or make routes shun or seek. Its transform's height picks the
    /// floor. Each move places its spots afresh, so it should not move in every frame.</summary>
    [AddComponentMenu("Throng/Throng Region"), DisallowMultipleComponent]
    public sealed class ThrongRegion : ThrongComponent
    {
        [Tooltip("As (x, z) in its own space. Drag them in the scene view. The outline must not cross itself.")]
        public Vector2[] corners = Coordinates.Rectangle(6, 4);

        [Tooltip("What a metre walked here costs a route, up to 1,000. Other ground costs 1."), Min(0.1f)]
        public float cost = 1;

        [Tooltip("What it offers to interests and needs, such as food or music.")]
        public RegionFunction[] functions = { };

        [Tooltip("People come only to see to a need, as to toilets.")]
        public bool needsOnly;

        [Tooltip("Where people wait when it is full, from the head, as (x, z) in its own space. Empty: by its door.")]
        public Vector2[] line = { };

        [Header("Places to stand")]
        [Tooltip("How many evenly spread spots it has."), Min(0)]
        public int spots = 12;

        [Tooltip("Instead, take one for each seat, or without seats a part of the world's Shared Spots.")]
        public bool sharesSpots;

        [Tooltip("How crowded it is meant to be. It weighs the shared spots, and draws extraverts."), Range(0, 1)]
        public float density = 0.6f;

        [Tooltip("The least distance from a spot to a wall or obstacle, in metres."), Range(0, 5)]
        public float clearance = 0.3f;

        [Tooltip("As (x, z) in its own space. Whoever takes a spot goes to the free seat nearest to it.")]
        public Vector2[] seats = { };

        [Tooltip("None, or one for each seat: degrees about y in its own space, where 0 faces forward.")]
        public float[] seatAngles = { };

        [Tooltip("What people face here, such as a stage. Without it: what they came for.")]
        public Transform face;

        /// <summary>Its id in the world's simulation, or none.</summary>
        public RegionId Id => (RegionId)RawId;

        internal override Stage Stage => Stage.Region;
        internal override Enum TypedId => Id;

        internal Vector3[] Outline => transform.Place(corners);
        internal int? OwnSpotCount => !sharesSpots ? spots : seats.Length > 0 ? seats.Length : (int?)null;

        internal override ulong Apply(World simulation)
        {
            if (!IsInWorld) return (ulong)simulation.AddRegion(Describe());
            simulation.SetRegion(Id, Describe());
            TellDependents();
            return RawId;
        }

        internal override void Remove(World simulation) => simulation.RemoveRegion(Id);

        internal override void Export(SceneFile file) => file.Add(name, Id, Describe());

        internal RegionDef Describe() => new RegionDef
        {
            Corners = Outline.ToPlane(),
            Height = transform.position.y,
            Cost = cost,
            Density = density,
            SpotCount = OwnSpotCount,
            Clearance = clearance,
            Seats = transform.Place(seats).ToPlane(),
            Functions = Vocabulary.Named(functions, function => function.keyword)
                .Select(function => new Topic(Session.Keywords.Number(function.keyword), function.weight)).ToArray(),
            NeedsOnly = needsOnly,
            Orientation = Coordinates.Toward(face),
            SeatHeadings = Array.ConvertAll(
                seatAngles, angle => (transform.rotation * (Quaternion.Euler(0, angle, 0) * Vector3.forward)).Bearing()),
            Line = transform.Place(line).ToPlane(),
        };

        void OnDrawGizmos()
        {
            Outlines.DrawLoop(Outline, Outlines.Region);
            Outlines.DrawPath(transform.Place(line), Outlines.Region);
            foreach (Vector3 seat in transform.Place(seats)) Gizmos.DrawSphere(seat, 0.15f);
        }
    }

    /// <summary>Something that a region offers.</summary>
    [Serializable]
    public struct RegionFunction
    {
        [Tooltip("What interests and needs call it.")] public string keyword;
        [Tooltip("How much of it there is."), Range(0, 5)] public float weight;
    }
}
