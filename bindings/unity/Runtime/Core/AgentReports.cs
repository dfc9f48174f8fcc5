using System.Runtime.InteropServices;

namespace Throng
{
    /// <summary>One agent as the host draws it.</summary>
    [StructLayout(LayoutKind.Sequential)]
    public readonly struct AgentInfo
    {
        /// <summary>The host's value for it.</summary>
        public readonly ulong UserData;
        /// <summary>In metres, interpolated between the last two inner steps.</summary>
        public readonly Vec3 Position;
        /// <summary>In m/s.</summary>
        public readonly Vec2 Velocity;
        /// <summary>The unit vector that it faces along.</summary>
        public readonly Vec2 Heading;
        /// <summary>What it is doing.</summary>
        public readonly AgentState State;
    }

    /// <summary>What an agent is doing, for an animator.</summary>
    [StructLayout(LayoutKind.Sequential)]
    public readonly struct AgentActivity
    {
        /// <summary>The sort of thing.</summary>
        public readonly ActivityKind Kind;
        /// <summary>The kind of attractor that it is visiting, or the keyword of the need that it is meeting.</summary>
        public readonly uint Subject;
        readonly uint seated;

        /// <summary>Whether it is on a seat, whatever it does there.</summary>
        public bool Seated => seated != 0;
    }

    /// <summary>Where an agent is going.</summary>
    [StructLayout(LayoutKind.Sequential)]
    public readonly struct AgentProgress
    {
        /// <summary>The attractor that it is bound for or visiting, or none.</summary>
        public readonly AttractorId Attractor;
        /// <summary>The link that it is crossing, or none.</summary>
        public readonly LinkId Link;
        /// <summary>Where it will step off that link.</summary>
        public readonly Vec3 LinkExit;
        readonly uint hasRoute;
        /// <summary>Where its route really ends: short of the goal if that is out of reach.</summary>
        public readonly Vec3 End;
        /// <summary>Metres of route left.</summary>
        public readonly float RemainingDistance;
        /// <summary>The attractor beside which it waits for a place or for its companions, or none.</summary>
        public readonly AttractorId WaitingAt;

        /// <summary>Whether it has a route.</summary>
        public bool HasRoute => hasRoute != 0;
    }

    /// <summary>Something that happened to an agent.</summary>
    [StructLayout(LayoutKind.Sequential)]
    public readonly struct AgentEvent
    {
        /// <summary>World time in seconds.</summary>
        public readonly double Time;
        /// <summary>To whom.</summary>
        public readonly AgentId Agent;
        /// <summary>The host's value for that agent.</summary>
        public readonly ulong UserData;
        /// <summary>The attractor, link or region that the kind names: cast it to that id.</summary>
        public readonly ulong Subject;
        /// <summary>What happened.</summary>
        public readonly EventKind Kind;
        /// <summary>Where the agent was.</summary>
        public readonly Vec3 Position;
    }

    /// <summary>One of the things that an agent weighs.</summary>
    [StructLayout(LayoutKind.Sequential)]
    public readonly struct Influence
    {
        /// <summary>What the source names: the keyword of a need, or an id to cast it to.</summary>
        public readonly ulong Subject;
        /// <summary>What it comes from.</summary>
        public readonly InfluenceSource Source;
        /// <summary>Negative for a repeller, and infinite for the destination once there is no time to spare.</summary>
        public readonly float Value;
        readonly uint chosen;
        readonly uint reserved;

        /// <summary>Whether the agent is acting on it.</summary>
        public bool Chosen => chosen != 0;
    }

    /// <summary>The spot that an agent is bound for or standing on: that of a need, or else that of its goal.</summary>
    [StructLayout(LayoutKind.Sequential)]
    public readonly struct Reservation
    {
        /// <summary>The region, or none if the agent holds no spot.</summary>
        public readonly RegionId Region;
        readonly uint spot;
        readonly uint seat;
        /// <summary>Where the agent goes: the seat, or else the spot.</summary>
        public readonly Vec3 Position;
        readonly uint forNeed;
        /// <summary>The keyword of the need that it is there for.</summary>
        public readonly uint Keyword;
        readonly uint reserved;

        /// <summary>An index into the region's spots.</summary>
        public int? Spot => spot == Raw.Native.THRONG_NO_INDEX ? (int?)null : (int)spot;

        /// <summary>An index into the region's seats.</summary>
        public int? Seat => seat == Raw.Native.THRONG_NO_INDEX ? (int?)null : (int)seat;

        /// <summary>Whether it is there for a need.</summary>
        public bool ForNeed => forNeed != 0;
    }

    /// <summary>One of an agent's groups.</summary>
    [StructLayout(LayoutKind.Sequential)]
    public readonly struct Membership
    {
        /// <summary>The group.</summary>
        public readonly GroupId Group;
        /// <summary>The agent's desire to stay with it, 0 to 1.</summary>
        public readonly float Loyalty;
        readonly uint reserved;
    }

    /// <summary>A group as it is now.</summary>
    [StructLayout(LayoutKind.Sequential)]
    public readonly struct GroupInfo
    {
        /// <summary>The member who chooses for it, or none.</summary>
        public readonly AgentId Leader;
        /// <summary>How many members it has.</summary>
        public readonly int MemberCount;
        /// <summary>How far its cell reaches from the site, in metres; 0 if it has no cell.</summary>
        public readonly float Radius;
        /// <summary>The mean position of the members who are together.</summary>
        public readonly Vec3 Site;
        /// <summary>The cell's centroid.</summary>
        public readonly Vec2 Center;
        readonly uint reserved;
    }
}
