using System;
using System.Threading;
using Throng.Raw;
using static System.Runtime.InteropServices.MemoryMarshal;
using static Throng.Library;
using static Throng.Raw.Native;

namespace Throng
{
    /// <summary>A crowd and the level that it walks in. Any thread may call it, one at a time. A call that fails
    /// throws <see cref="ThrongException"/> and changes nothing. A call that reads into a span writes what fits and
    /// returns how many there are, which may be more.</summary>
    public sealed unsafe partial class World : IDisposable
    {
        readonly WorldHandle handle;

        /// <summary>Makes an empty world on its own copy of a ground.</summary>
        public World(Ground ground, WorldDef def = null)
        {
            ThrongWorld* world;
            using (var lease = Given(ground, nameof(ground)).Use())
            using (var arena = Arena.Begin())
                Check(throng_world_create(ToRaw(arena, def), lease, &world));
            handle = new WorldHandle(world);
        }

        World(ThrongWorld* world) => handle = new WorldHandle(world);

        /// <summary>Makes a world from a TOML or JSON scene file. Settings in the scene replace the def's.</summary>
        public static World FromSceneFile(string path, WorldDef def = null)
        {
            ThrongWorld* world;
            using (var arena = Arena.Begin())
                Check(throng_world_create_from_scene_file(ToRaw(arena, def), arena.Copy(path, nameof(path)), &world));
            return new World(world);
        }

        /// <summary>The same from the file's text. Paths in it are relative to the folder, or else to the working
        /// directory.</summary>
        public static World FromSceneText(string text, string folder = null, WorldDef def = null)
        {
            ThrongWorld* world;
            using (var arena = Arena.Begin())
            {
                byte* path = folder == null ? null : arena.Copy(folder, nameof(folder));
                byte* scene = arena.Copy(text, nameof(text));
                Check(throng_world_create_from_scene_text(ToRaw(arena, def), scene, path, &world));
            }
            return new World(world);
        }

        static ThrongWorldDef* ToRaw(Arena arena, WorldDef def)
        {
            Load();
            return def == null ? null : def.ToRaw(arena);
        }

        /// <summary>How many native worlds exist now, for finding leaks.</summary>
        public static int LiveCount => Volatile.Read(ref WorldHandle.LiveCount);

        /// <summary>Whether <see cref="Dispose"/> has been called.</summary>
        public bool IsDisposed { get; private set; }

        /// <summary>Whether a step was begun and has yet to be finished.</summary>
        public bool IsStepping { get; private set; }

        /// <summary>Frees the world and joins its threads, after any begun step or another thread's call. A second
        /// time it does nothing.</summary>
        public void Dispose()
        {
            IsDisposed = true;
            IsStepping = false;
            handle.Dispose();
        }

        WorldLease Use() => IsDisposed ? throw new ObjectDisposedException(nameof(World)) : new WorldLease(handle);

        /// <summary>Makes the decisions and finds the routes that the next steps would spread over their budgets.
        /// Call it behind a loading screen. No time passes.</summary>
        public void Prepare()
        {
            using (var world = Use()) Check(throng_world_prepare(world));
        }

        /// <summary>Advances by a frame of 0 seconds or more, and returns how many inner steps that took. Positions
        /// and headings are then interpolated to the host's time.</summary>
        public int Step(float seconds)
        {
            uint steps;
            using (var world = Use()) Check(throng_world_step(world, seconds, &steps));
            return (int)steps;
        }

        /// <summary>Takes exactly one inner step, for fixed-rate and lockstep hosts.</summary>
        public void StepOnce()
        {
            using (var world = Use()) Check(throng_world_step_once(world));
        }

        /// <summary>Begins <see cref="Step"/> on a thread of the world's own, and returns at once. Until
        /// <see cref="FinishStep"/>, other calls throw with <see cref="Status.Stepping"/>.</summary>
        public void BeginStep(float seconds)
        {
            using (var world = Use()) Check(throng_world_begin_step(world, seconds));
            IsStepping = true;
        }

        /// <summary>Waits for the begun step, if any, and returns how many inner steps it took.</summary>
        public int FinishStep()
        {
            uint steps;
            using (var world = Use())
            {
                IsStepping = false;
                Check(throng_world_finish_step(world, &steps));
            }
            return (int)steps;
        }

        /// <summary>Takes as many events as fit, oldest first, and returns how many it took. The rest wait: call
        /// again until the span is not filled.</summary>
        public int PollEvents(Span<AgentEvent> events)
        {
            uint count;
            using (var world = Use())
            fixed (AgentEvent* first = &GetReference(events))
                Check(throng_world_poll_events(world, first, (uint)sizeof(AgentEvent), (uint)events.Length, &count));
            return (int)count;
        }

        /// <summary>The world's origin, clock, agent count, threads and SIMD level.</summary>
        public WorldInfo GetInfo()
        {
            WorldInfo info;
            using (var world = Use()) Check(throng_world_get_info(world, &info, (uint)sizeof(WorldInfo)));
            return info;
        }

        /// <summary>How many agents there are.</summary>
        public int AgentCount => (int)GetInfo().AgentCount;

        /// <summary>Simulated seconds at the end of the last inner step.</summary>
        public double Time => GetInfo().Time;

        /// <summary>Hashes the simulation's state. The same library version, seed and calls give the same hash on any
        /// thread count and processor.</summary>
        public ulong GetStateHash()
        {
            ulong hash;
            using (var world = Use()) Check(throng_world_get_state_hash(world, &hash));
            return hash;
        }

        /// <summary>How often a stalled agent has needed the last resort, a new route or a turn, since the world was
        /// made. A count that keeps rising marks a place that is too tight for its traffic.</summary>
        public long GetRecoveryCount()
        {
            ulong count;
            using (var world = Use()) Check(throng_world_get_recovery_count(world, &count));
            return (long)count;
        }

        /// <summary>Checks that the world's parts agree with one another, and changes nothing. It looks at the whole
        /// world, so it is for tests and debug builds.</summary>
        /// <exception cref="ThrongException">The library has a bug. The message says what is broken.</exception>
        public void Validate()
        {
            using (var world = Use()) Check(throng_world_validate(world));
        }

        /// <summary>A copy of the ground that the world was made on, for the caller to dispose of.</summary>
        public Ground CopyGround()
        {
            ThrongGround* ground;
            using (var world = Use()) Check(throng_world_copy_ground(world, &ground));
            return new Ground(ground);
        }
    }
}
