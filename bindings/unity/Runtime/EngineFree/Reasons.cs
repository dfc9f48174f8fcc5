using System;
using System.Text;

namespace Throng
{
    /// <summary>Puts into words what an agent is doing, and why.</summary>
    static class Reasons
    {
        const int InfluencesShown = 6;

        /// <param name="nameOf">The name of whatever has an id, or null.</param>
        public static string Explain(World world, AgentId agent, Vocabulary keywords, Func<Enum, string> nameOf)
        {
            if (!world.Contains(agent)) return "It is not in the world.";
            AgentProgress progress = world.GetProgress(agent);
            Reservation spot = world.GetReservation(agent);
            Goal goal = world.GetGoal(agent);
            AgentState state = world.GetAgent(agent).State;

            var text = new StringBuilder($"{state}: ");
            ActivityKind activity = world.GetActivity(agent).Kind;
            if (activity == ActivityKind.WaitingForGroup) text.Append("it waits for its group.");
            else if (activity == ActivityKind.Queueing && progress.WaitingAt == AttractorId.None)
                text.Append("it stands in line to see to a need.");
            else if (spot.ForNeed) text.Append($"its need for {keywords[spot.Keyword]} takes it to {nameOf(spot.Region)}.");
            else if (progress.WaitingAt != AttractorId.None) text.Append($"it waits at {nameOf(progress.WaitingAt)}.");
            else if (progress.Attractor != AttractorId.None) text.Append($"{nameOf(progress.Attractor)} draws it most.");
            else text.Append(Describe(goal, spot, nameOf));
            text.Append(Advice(state));
            if (progress.RemainingDistance > 0) text.Append($"\n{progress.RemainingDistance:F1} m to go.");

            var influences = new Influence[InfluencesShown];
            int count = world.ReadInfluences(agent, influences);
            for (int index = 0; index < count; index++)
            {
                Influence influence = influences[index];
                string source = Describe(influence, keywords, nameOf);
                string value = float.IsInfinity(influence.Value) ? "no time to spare" : influence.Value.ToString("F2");
                text.Append($"\n{(influence.Chosen ? ">" : "  ")} {source}: {value}");
            }
            foreach (Need need in world.GetCharacter(agent).Needs)
                text.Append($"\nIts {keywords[need.Keyword]} is at {need.Level:P0}; below {need.Threshold:P0} it is urgent.");
            return text.ToString();
        }

        static string Describe(Influence influence, Vocabulary keywords, Func<Enum, string> nameOf)
        {
            switch (influence.Source)
            {
                case InfluenceSource.Destination: return "Its goal";
                case InfluenceSource.Group: return "Its group";
                case InfluenceSource.Need: return $"Its need for {keywords[(uint)influence.Subject]}";
                case InfluenceSource.Region: return nameOf((RegionId)influence.Subject);
                case InfluenceSource.Companion: return "A companion who is away";
                default: return nameOf((AttractorId)influence.Subject);
            }
        }

        static string Describe(Goal goal, Reservation spot, Func<Enum, string> nameOf)
        {
            switch (goal.Kind)
            {
                case GoalKind.Point: return $"its goal is the point at x {goal.Point.X:F1}, z {goal.Point.Y:F1}.";
                case GoalKind.Region: return $"its goal is {nameOf(goal.Region)}.";
                case GoalKind.Agent: return $"it follows {nameOf(goal.Agent)}.";
                case GoalKind.Velocity: return "a script steers it.";
                case GoalKind.Preference:
                    return spot.Region == RegionId.None
                        ? "it would choose a region, but none has a free spot."
                        : $"of the regions with a free spot, {nameOf(spot.Region)} suits it best.";
                default: return "it has no goal of its own.";
            }
        }

        static string Advice(AgentState state)
        {
            switch (state)
            {
                case AgentState.Partial: return " No ground leads there: check its height, or add a link.";
                case AgentState.Unreachable: return " Every way there is shut or too narrow.";
                case AgentState.Blocked: return " Others hold it up.";
                case AgentState.OffMesh: return " It is walking back to the ground.";
                default: return "";
            }
        }
    }
}
