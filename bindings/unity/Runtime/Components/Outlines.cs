using System;
using UnityEngine;

namespace Throng
{
    /// <summary>The shapes and colours of the gizmos.</summary>
    static class Outlines
    {
        public static readonly Color Ground = Color.white;
        public static readonly Color Region = new Color(0.2f, 0.8f, 1), Attractor = new Color(1, 0.8f, 0.1f);
        public static readonly Color Person = new Color(0.3f, 1, 0.4f), Obstacle = new Color(1, 0.4f, 0.2f);
        public static readonly Color Link = new Color(0.9f, 0.4f, 1);

        public static void DrawLoop(Vector3[] corners, Color color)
        {
            Gizmos.color = color;
            for (int index = 0; index < corners.Length; index++)
                Gizmos.DrawLine(corners[index], corners[(index + 1) % corners.Length]);
        }

        public static void DrawPath(Vector3[] corners, Color color)
        {
            Gizmos.color = color;
            for (int index = 1; index < corners.Length; index++) Gizmos.DrawLine(corners[index - 1], corners[index]);
        }

        public static void DrawCircle(Vector3 center, float radius, Color color)
        {
            var corners = new Vector3[24];
            for (int index = 0; index < corners.Length; index++)
                corners[index] = center + Quaternion.Euler(0, 360f * index / corners.Length, 0) * Vector3.forward * radius;
            DrawLoop(corners, color);
        }

        public static void DrawArrow(Vector3 from, Vector3 to, Color color)
        {
            Vector3 back = (from - to).normalized * 0.4f, side = Vector3.Cross(back, Vector3.up) * 0.5f;
            DrawLoop(new[] { to, to + back + side, to + back - side }, color);
            Gizmos.DrawLine(from, to);
        }

        public static void DrawGround(ThrongWorld world)
        {
            Vector3 lift = Vector3.zero;
            foreach (GroundOutline outline in world.ground.polygons)
            {
                if (!outline.isHole) lift = Vector3.up * outline.height;
                DrawLoop(Array.ConvertAll(world.transform.Place(outline.corners), corner => corner + lift), Ground);
            }
        }

        public static void DrawLayer(World world, DebugLayer layer, Color color, AgentId agent = AgentId.None)
        {
            var lines = new Line[world.ReadDebugLines(layer, default(Span<Line>), agent)];
            world.ReadDebugLines(layer, lines, agent);
            Gizmos.color = color;
            foreach (Line line in lines) Gizmos.DrawLine(line.Start.ToUnity(), line.End.ToUnity());
        }
    }
}
