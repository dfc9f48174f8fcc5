using System;
using System.Collections.Generic;
using System.Linq;
using UnityEngine;

namespace Throng
{
    /// <summary>How everybody in a world weighs attractors against time.</summary>
    [Serializable]
    public sealed class Choices
    {
        [Tooltip("A visit that leaves this many seconds to spare before a deadline has half of its pull."), Min(0.01f)]
        public float timeUnit = 60;

        [Tooltip("Seconds by which people plan to be early."), Min(0)]
        public float margin = 5;

        [Tooltip("The share by which they expect the crowd to lengthen a walk."), Range(0, 10)]
        public float caution = 0.2f;

        [Tooltip("The longest wait for a place in a line, in seconds."), Min(0)]
        public float patience = 600;

        [Tooltip("The factor on the speed of somebody who is late."), Range(1, 10)]
        public float hurry = 1.5f;

        [Tooltip("Groups keep formation, and avoid each other as wholes.")]
        public bool groupSteering = true;

        [Tooltip("Weigh attractors and groups exactly as the paper does: no regard to the walk, no memory, no lines.")]
        public bool literalInfluence;

        [Tooltip("Choose regions exactly as the paper does: strict priorities, no regard to walk or deadline, no lines.")]
        public bool literalPreference;

        [Tooltip("How a visit to one kind of attractor changes the desire for another.")]
        public VisitEffect[] effects = { };

        [Tooltip("Times in which everybody's desire for a kind differs, such as a lunch hour.")]
        public Schedule[] schedules = { };

        internal BehaviorSettings Describe() => new BehaviorSettings
        {
            TimeUnit = timeUnit,
            Margin = margin,
            Caution = caution,
            Patience = patience,
            Hurry = hurry,
            GroupSteering = groupSteering,
            LiteralInfluence = literalInfluence,
            LiteralPreference = literalPreference,
        };

        internal IEnumerable<(uint Visited, uint Desired, float Rate)> Effects(Vocabulary kinds) => effects
            .Where(effect => !string.IsNullOrWhiteSpace(effect.visited) && !string.IsNullOrWhiteSpace(effect.desired))
            .Select(effect => (kinds.Number(effect.visited), kinds.Number(effect.desired), effect.change));

        internal IEnumerable<Schedule> Schedules => schedules.Where(schedule => !string.IsNullOrWhiteSpace(schedule.kind));
    }

    /// <summary>What a visit does to a desire.</summary>
    [Serializable]
    public struct VisitEffect
    {
        [Tooltip("The kind of attractor that was visited.")] public string visited;
        [Tooltip("The kind whose desire changes.")] public string desired;
        [Tooltip("The share by which it changes: -1 ends it, and 1 doubles it."), Min(-1)] public float change;
    }

    /// <summary>A time in which the desire for one kind of attractor differs.</summary>
    [Serializable]
    public struct Schedule
    {
        [Tooltip("The kind of attractor. Only those who list a desire for it are affected.")] public string kind;
        [Tooltip("In seconds after the world's start."), Min(0)] public float start;
        [Tooltip("How many seconds it lasts, or 0 for no end."), Min(0)] public float duration;
        [Tooltip("The seconds after which it comes round again, or 0 for never."), Min(0)] public float period;
        [Tooltip("Added to the desire until such a visit is paid."), Range(0, 1)] public float boost;
        [Tooltip("The share by which the desire changes: -1 closes that kind."), Min(-1)] public float change;

        internal ScheduleDef Describe(Vocabulary kinds)
        {
            var def = new ScheduleDef { Kind = kinds.Number(kind), Start = start, Boost = boost, Factor = 1 + change };
            if (duration != 0) def.End = start + duration;
            if (period != 0) def.Period = period;
            return def;
        }
    }
}
