using System;
using System.Text;
using static Throng.Raw.Native;

namespace Throng
{
    /// <summary>A call that the library refused. It changed nothing.</summary>
    public sealed class ThrongException : Exception
    {
        internal ThrongException(Status status, string message) : base(message) => Status = status;

        /// <summary>The kind of failure. The message names the field, its value and the allowed range.</summary>
        public Status Status { get; }
    }

    /// <summary>The native library itself.</summary>
    public static unsafe class Library
    {
        const string Remedy = "Run scripts/install-library in a checkout of Throng (scripts\\install-library.cmd on "
            + "Windows), or install a package that holds the library. Then restart the editor or the program.";
        // THRONG_UNSET; csbindgen skips negative constants.
        const float Unset = -1000000f;

        static bool isLoaded;

        /// <summary>Loads the library and checks its version. Whatever needs the library does this first.</summary>
        /// <exception cref="DllNotFoundException">It is missing or too old. The message says what to do.</exception>
        public static void Load()
        {
            if (isLoaded) return;
            uint version;
            try
            {
                version = throng_abi_version();
            }
            catch (Exception error) when (error is TypeLoadException || error is BadImageFormatException)
            {
                throw new DllNotFoundException($"Throng's native library could not be loaded. {Remedy}", error);
            }
            if (version < THRONG_ABI_VERSION)
            {
                throw new DllNotFoundException($"Throng's native library has ABI version {version}, but these "
                    + $"bindings need {THRONG_ABI_VERSION} or later. {Remedy}");
            }
            isLoaded = true;
        }

        /// <summary>Whether this processor can run a level.</summary>
        public static bool IsAvailable(SimdLevel level) => throng_simd_level_is_available(Loaded((uint)level)) != 0;

        /// <summary>The name that scenes and output files use, such as <c>off_mesh</c>.</summary>
        public static string NameOf(AgentState state) => Text(throng_agent_state_name(Loaded((uint)state)));

        /// <summary>The name that output files use, such as <c>meeting_need</c>.</summary>
        public static string NameOf(ActivityKind kind) => Text(throng_activity_kind_name(Loaded((uint)kind)));

        /// <summary>The name that scenes and output files use, such as <c>visit_started</c>.</summary>
        public static string NameOf(EventKind kind) => Text(throng_event_kind_name(Loaded((uint)kind)));

        /// <summary>The name that scenes and output files use, such as <c>shy</c>.</summary>
        public static string NameOf(Personality preset) => Text(throng_personality_name(Loaded((uint)preset)));

        /// <summary>The name that scenes and output files use, such as <c>avx2</c>.</summary>
        public static string NameOf(SimdLevel level) => Text(throng_simd_level_name(Loaded((uint)level)));

        static uint Loaded(uint argument)
        {
            Load();
            return argument;
        }

        internal static void Check(Status status)
        {
            if (status != Status.Ok) throw new ThrongException(status, Text(throng_error_message()));
        }

        /// <summary>A list that did not fit is no failure: the count tells the caller.</summary>
        internal static int CheckList(Status status, uint* count)
        {
            if (status != Status.BufferTooSmall) Check(status);
            return checked((int)*count);
        }

        internal delegate Status ListCall(void* items, uint capacity, uint* count);

        /// <summary>Asks for the count, and then for the items.</summary>
        internal static T[] ReadAll<T>(ListCall call) where T : struct
        {
            uint count;
            var items = new T[CheckList(call(null, 0, &count), &count)];
            fixed (byte* first = &Arena.FirstByte(new Span<T>(items))) Check(call(first, count, &count));
            return items;
        }

        internal static string ReadText(ListCall call)
        {
            byte[] bytes = ReadAll<byte>(call);
            return Encoding.UTF8.GetString(bytes, 0, bytes.Length - 1);
        }

        static string Text(byte* text)
        {
            int length = 0;
            while (text[length] != 0) length++;
            return Encoding.UTF8.GetString(text, length);
        }

        internal static ThrongException Invalid(string message) => new ThrongException(Status.InvalidArgument, message);

        internal static T Given<T>(T argument, string name) where T : class =>
            argument ?? throw new ArgumentNullException(name);

        internal static uint Unsigned(int value, string name) =>
            value >= 0 ? (uint)value : throw Invalid($"{name} is {value}, but must not be negative");

        /// <summary>The library takes the length of some arrays on trust.</summary>
        internal static void CheckLength(int length, long expected, string name)
        {
            if (length != expected) throw Invalid($"{name} has {length} elements, but must have {expected}");
        }

        internal static uint Flag(bool value) => value ? 1u : 0u;

        internal static float OrUnset(float? value) => value ?? Unset;

        internal static float? OrNull(float value) => value == Unset ? (float?)null : value;
    }
}
