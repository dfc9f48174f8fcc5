using UnityEngine;

namespace Throng
{
    /// <summary>Between Unity's world space and the simulation's, whose plane is Unity's (x, z). You need these only
    /// for calls on <see cref="ThrongWorld.Simulation"/>.</summary>
    public static class Coordinates
    {
        /// <summary>A position.</summary>
        public static Vec3 ToThrong(this Vector3 point) => new Vec3(point.x, point.z, point.y);

        /// <summary>A position, direction or velocity without its height.</summary>
        public static Vec2 ToPlane(this Vector3 vector) => new Vec2(vector.x, vector.z);

        /// <summary>A position.</summary>
        public static Vector3 ToUnity(this Vec3 point) => new Vector3(point.X, point.Z, point.Y);

        /// <summary>A direction or velocity, or with a height a position.</summary>
        public static Vector3 ToUnity(this Vec2 vector, float height = 0) => new Vector3(vector.X, height, vector.Y);

        /// <summary>Radians counter-clockwise from +x, seen from above.</summary>
        internal static float Bearing(this Vector3 direction) =>
            Angles.Radians(Mathf.Atan2(direction.z, direction.x) * Mathf.Rad2Deg);

        /// <summary>Points in a transform's space, given as (x, z), in world space.</summary>
        internal static Vector3[] Place(this Transform transform, Vector2[] points) =>
            System.Array.ConvertAll(points, point => transform.TransformPoint(new Vector3(point.x, 0, point.y)));

        /// <summary>Towards a transform, or the default without one.</summary>
        internal static Orientation Toward(Transform focus) =>
            focus == null ? default(Orientation) : Orientation.Toward(focus.position.ToPlane());

        internal static Vec2[] ToPlane(this Vector3[] points) => System.Array.ConvertAll(points, ToPlane);

        internal static Vector2[] Rectangle(float width, float depth) => new[]
        {
            new Vector2(-width / 2, -depth / 2), new Vector2(width / 2, -depth / 2),
            new Vector2(width / 2, depth / 2), new Vector2(-width / 2, depth / 2),
        };
    }
}
