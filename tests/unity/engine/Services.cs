using System;
using System.Collections.Generic;
using System.Linq;

namespace Harness
{
    /// <summary>The editor's console. A test fails on whatever it leaves there.</summary>
    public static class Log
    {
        internal static readonly List<string> Entries = new List<string>();

        public static string[] Take()
        {
            string[] taken = Entries.ToArray();
            Entries.Clear();
            return taken;
        }
    }
}

namespace UnityEngine
{
    public class Debug
    {
        public static void LogWarning(object message, Object context) => Harness.Log.Entries.Add($"warning: {message}");
        public static void LogError(object message, Object context) => Harness.Log.Entries.Add($"error: {message}");
        public static void LogException(Exception exception, Object context) => LogError(exception, context);
    }

    public class Application { public static bool isPlaying { get; internal set; } }

    public class Time
    {
        public static float unscaledTime { get; internal set; }
        public static float deltaTime { get; internal set; }
        public static float timeScale { get; set; } = 1;
    }

    public sealed class Resources
    {
        public static T Load<T>(string path) where T : Object => Harness.Assets.LoadResource(path) as T;
    }

    public class TextAsset : Object
    {
        internal byte[] contents;
        public byte[] bytes => contents.ToArray();
    }

    public enum AnimatorControllerParameterType { Float = 1, Int = 3, Bool = 4, Trigger = 9 }

    public class AnimatorControllerParameter
    {
        public string name { get; set; }
        public int nameHash => Animator.StringToHash(name);
        public AnimatorControllerParameterType type { get; set; }
    }

    public class RuntimeAnimatorController : Object { }

    public class Animator : Behaviour
    {
        readonly Dictionary<int, float> values = new Dictionary<int, float>();

        public RuntimeAnimatorController runtimeAnimatorController { get; set; }
        public AnimatorControllerParameter[] parameters => Declared.ToArray();
        AnimatorControllerParameter[] Declared => ((Harness.Controller)runtimeAnimatorController).Parameters;

        public static int StringToHash(string name) => name.GetHashCode();
        public float GetFloat(string name) => values[StringToHash(name)];
        public int GetInteger(string name) => (int)GetFloat(name);
        public bool GetBool(string name) => GetFloat(name) != 0;
        public void SetBool(int id, bool value) => Set(id, value ? 1 : 0, AnimatorControllerParameterType.Bool);
        public void SetInteger(int id, int value) => Set(id, value, AnimatorControllerParameterType.Int);

        public void SetFloat(int id, float value, float dampTime, float deltaTime) =>
            Set(id, value, AnimatorControllerParameterType.Float);

        void Set(int id, float value, AnimatorControllerParameterType type)
        {
            values[id] = value;
            foreach (AnimatorControllerParameter parameter in Declared)
                if (parameter.nameHash == id && parameter.type == type) return;
            Debug.LogWarning($"Parameter 'Hash {id}' does not exist.", this);
        }
    }
}

namespace Harness
{
    public sealed class Controller : UnityEngine.RuntimeAnimatorController
    {
        public UnityEngine.AnimatorControllerParameter[] Parameters;
    }
}

namespace UnityEngine.Events
{
    public delegate void UnityAction();

    [Serializable]
    public class UnityEvent
    {
        UnityAction listeners;
        public void AddListener(UnityAction call) => listeners += call;
        public void Invoke() => listeners?.Invoke();
    }
}

namespace UnityEngine.AI
{
    public enum NavMeshPathStatus { PathComplete, PathPartial, PathInvalid }
    public struct NavMeshBuildSettings { public float agentRadius { get; set; } }

    public struct NavMeshHit
    {
        public Vector3 position { get; set; }
        public Vector3 normal { get; set; }
        public float distance { get; set; }
        public bool hit { get; set; }
    }

    public struct NavMeshTriangulation
    {
        public Vector3[] vertices;
        public int[] indices, areas;
    }

    public static class NavMesh
    {
        public const int AllAreas = ~0;

        /// <summary>Not the engine's: what a test has baked.</summary>
        public static NavMeshTriangulation? Baked;

        public static int GetSettingsCount() => 1;
        public static NavMeshBuildSettings GetSettingsByIndex(int index) => new NavMeshBuildSettings { agentRadius = 0.5f };

        public static NavMeshTriangulation CalculateTriangulation() =>
            Baked ?? new NavMeshTriangulation { vertices = new Vector3[0], indices = new int[0], areas = new int[0] };
    }
}
