using System;
using Throng.Raw;
using static System.Runtime.InteropServices.MemoryMarshal;
using static Throng.Library;
using static Throng.Raw.Native;

namespace Throng
{
    public sealed unsafe partial class World
    {
        /// <summary>Reads every agent into those spans that are not empty, as far as the shortest has room, and
        /// returns how many agents there are. The order lasts until one is spawned or removed.</summary>
        public int ReadAgents(
            Span<AgentId> ids = default, Span<ulong> userData = default, Span<Vec3> positions = default,
            Span<Vec2> velocities = default, Span<Vec2> headings = default, Span<AgentState> states = default)
        {
            return Read(default(Whom), ids, userData, positions, velocities, headings, states,
                default(Span<byte>), null);
        }

        /// <summary>Like <see cref="ReadAgents"/>, and in the same order, for the matrices to draw them with.</summary>
        /// <typeparam name="TMatrix">Any struct of 16 floats that holds a model's three axes and then its position,
        /// such as the Matrix4x4 of Unity or of System.Numerics.</typeparam>
        public int ReadTransforms<TMatrix>(
            Span<TMatrix> matrices, TransformDef def = null, Span<AgentId> ids = default,
            Span<ulong> userData = default)
            where TMatrix : struct
        {
            return ReadMatrices(default(Whom), matrices, def, ids, userData);
        }

        /// <summary>Like <see cref="ReadAgents"/>, and in the same order, for what each is doing.</summary>
        public int ReadActivities(Span<AgentActivity> activities)
        {
            using (var world = Use())
            fixed (AgentActivity* first = &GetReference(activities))
            {
                ThrongAgentBuffers raw;
                Check(throng_agent_buffers_init(&raw, (uint)sizeof(ThrongAgentBuffers)));
                raw.activities = (AgentActivity*)Offer(&raw, first, activities.Length);
                uint count;
                return CheckList(throng_agents_read(world, &raw, &count), &count);
            }
        }

        /// <summary>Like <see cref="ReadAgents"/> for the background crowd, in no lasting order. A view limits it to
        /// those inside. The time is 0 to 1,000,000,000 s, or null for the present.</summary>
        public int ReadWalkers(
            Span<WalkerId> ids = default, Span<Vec3> positions = default, Span<Vec2> velocities = default,
            Span<Vec2> headings = default, ViewRect? view = null, double? time = null)
        {
            var whom = new Whom { Walkers = true, View = view, Time = time };
            return Read(whom, Cast<WalkerId, AgentId>(ids), default(Span<ulong>), positions, velocities, headings,
                default(Span<AgentState>), default(Span<byte>), null);
        }

        /// <summary>Like <see cref="ReadTransforms{TMatrix}"/> for the background crowd.</summary>
        public int ReadWalkerTransforms<TMatrix>(
            Span<TMatrix> matrices, TransformDef def = null, Span<WalkerId> ids = default, ViewRect? view = null,
            double? time = null)
            where TMatrix : struct
        {
            var whom = new Whom { Walkers = true, View = view, Time = time };
            return ReadMatrices(whom, matrices, def, Cast<WalkerId, AgentId>(ids), default(Span<ulong>));
        }

        struct Whom
        {
            public bool Walkers;
            public ViewRect? View;
            public double? Time;
        }

        int ReadMatrices<TMatrix>(
            Whom whom, Span<TMatrix> matrices, TransformDef def, Span<AgentId> ids, Span<ulong> userData)
            where TMatrix : struct
        {
            Span<byte> bytes = AsBytes(matrices);
            if (bytes.Length != (long)matrices.Length * sizeof(ThrongMatrix))
                throw Invalid($"{typeof(TMatrix).Name} has {bytes.Length / matrices.Length} bytes, but must have 64");
            return Read(whom, ids, userData, default(Span<Vec3>), default(Span<Vec2>), default(Span<Vec2>),
                default(Span<AgentState>), bytes, def);
        }

        int Read(
            Whom whom, Span<AgentId> ids, Span<ulong> userData, Span<Vec3> positions, Span<Vec2> velocities,
            Span<Vec2> headings, Span<AgentState> states, Span<byte> matrices, TransformDef def)
        {
            using (var world = Use())
            fixed (AgentId* firstId = &GetReference(ids))
            fixed (ulong* firstUserData = &GetReference(userData))
            fixed (Vec3* firstPosition = &GetReference(positions))
            fixed (Vec2* firstVelocity = &GetReference(velocities), firstHeading = &GetReference(headings))
            fixed (AgentState* firstState = &GetReference(states))
            fixed (byte* firstMatrix = &GetReference(matrices))
            {
                ThrongAgentBuffers raw;
                Check(throng_agent_buffers_init(&raw, (uint)sizeof(ThrongAgentBuffers)));
                raw.ids = (AgentId*)Offer(&raw, firstId, ids.Length);
                raw.user_data = (ulong*)Offer(&raw, firstUserData, userData.Length);
                raw.positions = (Vec3*)Offer(&raw, firstPosition, positions.Length);
                raw.velocities = (Vec2*)Offer(&raw, firstVelocity, velocities.Length);
                raw.headings = (Vec2*)Offer(&raw, firstHeading, headings.Length);
                raw.states = (AgentState*)Offer(&raw, firstState, states.Length);
                raw.transforms = (ThrongMatrix*)Offer(&raw, firstMatrix, matrices.Length / sizeof(ThrongMatrix));
                ThrongTransformDef rawDef;
                if (def != null) def.ToRaw(raw.transform_def = &rawDef);

                uint count;
                if (!whom.Walkers) return CheckList(throng_agents_read(world, &raw, &count), &count);
                double time = whom.Time.GetValueOrDefault();
                ViewRect view = whom.View.GetValueOrDefault();
                return CheckList(throng_walkers_read(
                    world, whom.Time.HasValue ? &time : null, whom.View.HasValue ? &view : null, &raw, &count), &count);
            }
        }

        /// <summary>Keeps the capacity at the length of the shortest span that is not empty.</summary>
        static void* Offer(ThrongAgentBuffers* buffers, void* first, int length)
        {
            if (length == 0) return null;
            if (buffers->capacity == 0 || length < buffers->capacity) buffers->capacity = (uint)length;
            return first;
        }
    }
}
