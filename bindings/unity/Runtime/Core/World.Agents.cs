using System;
using System.Collections.Generic;
using System.Linq;
using Throng.Raw;
using static System.Runtime.InteropServices.MemoryMarshal;
using static Throng.Library;
using static Throng.Raw.Native;

namespace Throng
{
    public sealed unsafe partial class World
    {
        /// <summary>Spawns one agent.</summary>
        public AgentId Spawn(AgentDef def)
        {
            AgentId agent;
            using (var world = Use())
            using (var arena = Arena.Begin())
                Check(throng_agents_spawn(world, AgentDef.ToRaw(arena, Given(def, nameof(def))), 1, &agent));
            return agent;
        }

        /// <summary>Spawns all of the agents or, if any def is faulty, none.</summary>
        public AgentId[] Spawn(IEnumerable<AgentDef> defs)
        {
            // Copied first, since the caller's list may run code of its own that calls the library.
            AgentDef[] all = Given(defs, nameof(defs)).ToArray();
            var agents = new AgentId[all.Length];
            using (var world = Use())
            using (var arena = Arena.Begin())
            {
                var raw = (ThrongAgentDef*)arena.Allocate(all.Length, sizeof(ThrongAgentDef));
                for (int index = 0; index < all.Length; index++)
                    Given(all[index], nameof(defs)).ToRaw(arena, raw + index);
                fixed (AgentId* first = agents) Check(throng_agents_spawn(world, raw, (uint)all.Length, first));
            }
            return agents;
        }

        /// <summary>Removes one agent.</summary>
        public void Remove(AgentId agent)
        {
            using (var world = Use()) Check(throng_agents_remove(world, &agent, 1));
        }

        /// <summary>Removes all of the agents or, if any id is stale, none.</summary>
        public void Remove(ReadOnlySpan<AgentId> agents)
        {
            using (var world = Use())
            fixed (AgentId* first = &GetReference(agents))
                Check(throng_agents_remove(world, first, (uint)agents.Length));
        }

        /// <summary>Whether an id names an agent that is still in the world.</summary>
        public bool Contains(AgentId agent)
        {
            Goal goal;
            Status status;
            using (var world = Use()) status = throng_agent_get_goal(world, agent, &goal);
            if (status != Status.StaleId) Check(status);
            return status == Status.Ok;
        }

        /// <summary>Reads one agent.</summary>
        public AgentInfo GetAgent(AgentId agent)
        {
            AgentInfo info;
            using (var world = Use()) Check(throng_agent_get_info(world, agent, &info, (uint)sizeof(AgentInfo)));
            return info;
        }

        /// <summary>Where an agent is going, and how far that is.</summary>
        public AgentProgress GetProgress(AgentId agent)
        {
            AgentProgress progress;
            using (var world = Use())
                Check(throng_agent_get_progress(world, agent, &progress, (uint)sizeof(AgentProgress)));
            return progress;
        }

        /// <summary>What an agent is doing, for an animator.</summary>
        public AgentActivity GetActivity(AgentId agent)
        {
            AgentActivity activity;
            using (var world = Use()) Check(throng_agent_get_activity(world, agent, &activity));
            return activity;
        }

        /// <summary>What an agent faces at its goal.</summary>
        public Orientation GetFacing(AgentId agent)
        {
            Orientation orientation;
            using (var world = Use()) Check(throng_agent_get_facing(world, agent, &orientation));
            return orientation;
        }

        /// <summary>Says what an agent faces at its present goal, or where it stands if it has none. Another goal ends
        /// that.</summary>
        public void SetFacing(AgentId agent, Orientation orientation)
        {
            using (var world = Use()) Check(throng_agent_set_facing(world, agent, &orientation));
        }

        /// <summary>Turns an agent that stands or sits, until it next sets out. It takes a moment.</summary>
        public void Turn(AgentId agent, Orientation orientation)
        {
            using (var world = Use()) Check(throng_agent_turn(world, agent, &orientation));
        }

        /// <summary>An agent's goal.</summary>
        public Goal GetGoal(AgentId agent)
        {
            Goal goal;
            using (var world = Use()) Check(throng_agent_get_goal(world, agent, &goal));
            return goal;
        }

        /// <summary>Gives one agent a goal.</summary>
        public void SetGoal(AgentId agent, Goal goal)
        {
            using (var world = Use()) Check(throng_agents_set_goals(world, &agent, &goal, 1));
        }

        /// <summary>Gives each agent the goal at its index, or changes none if any id or goal is faulty.</summary>
        public void SetGoals(ReadOnlySpan<AgentId> agents, ReadOnlySpan<Goal> goals)
        {
            CheckLength(goals.Length, agents.Length, nameof(goals));
            using (var world = Use())
            fixed (AgentId* firstAgent = &GetReference(agents))
            fixed (Goal* firstGoal = &GetReference(goals))
                Check(throng_agents_set_goals(world, firstAgent, firstGoal, (uint)agents.Length));
        }

        /// <summary>A copy of an agent's settings as they were given, before its personality scales them.</summary>
        public AgentSettings GetSettings(AgentId agent)
        {
            using (var world = Use())
            {
                ThrongAgentSettings raw;
                Check(throng_agent_get_settings(world, agent, &raw, (uint)sizeof(ThrongAgentSettings)));
                return AgentSettings.FromRaw(&raw);
            }
        }

        /// <summary>Replaces all of an agent's settings.</summary>
        public void SetSettings(AgentId agent, AgentSettings settings)
        {
            using (var world = Use())
            using (var arena = Arena.Begin())
                Check(throng_agent_set_settings(world, agent, Given(settings, nameof(settings)).ToRaw(arena)));
        }

        /// <summary>Replaces the host's value for an agent.</summary>
        public void SetUserData(AgentId agent, ulong userData)
        {
            using (var world = Use()) Check(throng_agent_set_user_data(world, agent, userData));
        }

        /// <summary>Stops an agent where it is, or lets it go on to its goal.</summary>
        public void SetPaused(AgentId agent, bool paused)
        {
            using (var world = Use()) Check(throng_agent_set_paused(world, agent, Flag(paused)));
        }

        /// <summary>Puts an agent at rest on the nearest ground, which must be within 2 m. It keeps its goal. The
        /// heading is in radians counter-clockwise from +x.</summary>
        public void Teleport(AgentId agent, Vec3 position, float? heading = null)
        {
            using (var world = Use()) Check(throng_agent_teleport(world, agent, &position, OrUnset(heading)));
        }

        /// <summary>Moves an agent by up to 100 m, sliding along walls. It keeps its route.</summary>
        public void Nudge(AgentId agent, Vec2 offset)
        {
            using (var world = Use()) Check(throng_agent_nudge(world, agent, &offset));
        }

        /// <summary>Puts an agent exactly there, on the ground or not, keeping its goal and velocity: for physics, root
        /// motion or an animation on a link.</summary>
        public void Place(AgentId agent, Vec3 position)
        {
            using (var world = Use()) Check(throng_agent_place(world, agent, &position));
        }

        /// <summary>Adds a velocity, up to 50 m/s, that dies away at the agent's acceleration.</summary>
        public void KnockBack(AgentId agent, Vec2 velocity)
        {
            using (var world = Use()) Check(throng_agent_knock_back(world, agent, &velocity));
        }

        /// <summary>Ends an agent's crossing of a host-driven link.</summary>
        public void FinishLink(AgentId agent)
        {
            using (var world = Use()) Check(throng_agent_finish_link(world, agent));
        }
    }
}
