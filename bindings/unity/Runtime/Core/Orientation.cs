using System.Runtime.InteropServices;

namespace Throng
{
    /// <summary>What agents face where they stand or sit. The default is what they came for.</summary>
    [StructLayout(LayoutKind.Sequential)]
    public readonly struct Orientation
    {
        /// <summary>Which of the other members counts.</summary>
        public readonly Facing Facing;
        /// <summary>The point that they look at, in metres.</summary>
        public readonly Vec2 Focus;
        /// <summary>The way that they look, in radians counter-clockwise from +x.</summary>
        public readonly float Heading;

        Orientation(Facing facing, Vec2 focus, float heading)
        {
            Facing = facing;
            Focus = focus;
            Heading = heading;
        }

        /// <summary>At a point, such as a stage.</summary>
        public static Orientation Toward(Vec2 focus) => new Orientation(Facing.Toward, focus, 0);

        /// <summary>Along a heading, in radians counter-clockwise from +x, -1,000 to 1,000.</summary>
        public static Orientation Along(float heading) => new Orientation(Facing.Along, default(Vec2), heading);
    }
}
