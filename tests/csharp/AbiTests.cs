// The binding against the C compiler's view of the header, and against the library's own defaults.
using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.RegularExpressions;
using Throng.Raw;
using static Throng.Tests.Runner;

namespace Throng.Tests
{
    static unsafe class AbiTests
    {
        const BindingFlags Everything = (BindingFlags)~0 & ~BindingFlags.Static;

        static readonly Dictionary<string, string> NamesInC = new Dictionary<string, string>
        {
            ["AgentEvent"] = "ThrongEvent", ["AgentProgress"] = "ThrongProgress", ["ViewRect"] = "ThrongRect",
            ["A"] = "corners[0]", ["B"] = "corners[1]", ["C"] = "corners[2]",
        };

        static IEnumerable<MethodInfo> Imports =>
            typeof(Native).GetMethods(BindingFlags.NonPublic | BindingFlags.Static);

        static string TypeInC(Type type) =>
            NamesInC.GetValueOrDefault(type.Name) ?? "Throng" + Regex.Replace(type.Name, "^Throng", "");

        static string FieldInC(FieldInfo field) =>
            NamesInC.GetValueOrDefault(field.Name)
                ?? Regex.Replace(field.Name, "(?<=.)[A-Z]", "_$0").ToLowerInvariant();

        /// <summary>The types that cross the boundary, from the imports' parameters down.</summary>
        static HashSet<Type> SharedTypes()
        {
            var found = new HashSet<Type>();
            var waiting = new Stack<Type>(Imports.SelectMany(import => import.GetParameters())
                .Select(parameter => parameter.ParameterType).Concat(Imports.Select(import => import.ReturnType)));
            while (waiting.Count > 0)
            {
                Type type = waiting.Pop();
                if (type.IsPointer) waiting.Push(type.GetElementType());
                else if (found.Add(type) && !type.IsPrimitive && !type.IsEnum)
                    foreach (FieldInfo field in type.GetFields(Everything)) waiting.Push(field.FieldType);
            }
            return found;
        }

        public static void EveryStructHasTheSizeOffsetsAndNumberTypesOfC()
        {
            // Nested structs are the compiler's, for fixed buffers. Those without fields are opaque.
            var structs = SharedTypes().Where(type => !type.IsPrimitive && !type.IsEnum && !type.IsNested)
                .Where(type => type.GetFields(Everything).Length > 0).ToArray();
            var inHeader =
                Regex.Matches(File.ReadAllText("include/throng.h"), @"typedef struct (\w+) \{").Cast<Match>();
            Same(inHeader.Select(match => match.Groups[1].Value).OrderBy(name => name),
                structs.Select(TypeInC).OrderBy(name => name));

            var source = new StringBuilder("#include <stddef.h>\n#include <throng.h>\n");
            Action<string> assert = condition => source.AppendLine($"_Static_assert({condition}, \"{condition}\");");
            foreach (Type type in structs)
            {
                string name = TypeInC(type);
                assert($"sizeof({name}) == {Marshal.SizeOf(type)}");
                foreach (FieldInfo field in type.GetFields(Everything))
                {
                    Type held = field.FieldType.IsEnum ? Enum.GetUnderlyingType(field.FieldType) : field.FieldType;
                    string member = $"(({name} *)0)->{FieldInC(field)}";
                    int isFloat = held == typeof(float) || held == typeof(double) ? 1 : 0;
                    assert($"offsetof({name}, {FieldInC(field)}) == {Marshal.OffsetOf(type, field.Name)}");
                    assert($"sizeof({member}) == {(held.IsPointer ? IntPtr.Size : Marshal.SizeOf(held))}");
                    assert($"_Generic({member}, float: 1, double: 1, default: 0) == {isFloat}");
                }
            }
            Output("cc", "-std=c11 -fsyntax-only -I include -xc -", source.ToString());
        }

        public static void EverythingSharedIsBlittableAndNothingRawIsPublic()
        {
            foreach (Type type in SharedTypes())
                Expect(type.IsValueType && type != typeof(bool) && type != typeof(char), $"{type} is blittable");
            Same(new Type[0], typeof(World).Assembly.GetExportedTypes().Where(type => type.Namespace != "Throng"));
        }

        public static void EveryDefHasTheLibrarysDefaults()
        {
            using (var arena = Arena.Begin())
            {
                var space = arena.Allocate(1, 1024);
                new AgentDef { Settings = null }.ToRaw(arena, (ThrongAgentDef*)space);
                var compared = new List<string> { ExpectDefault("agent_def", space) };
                new CategoryDef().ToRaw(arena, (ThrongCategoryDef*)space);
                compared.Add(ExpectDefault("category_def", space));
                new DensityMap().ToRaw(arena, (ThrongDensityMap*)space, 0);
                compared.Add(ExpectDefault("density_map", space));
                new StandingArea().ToRaw(arena, (ThrongStandingArea*)space);
                compared.Add(ExpectDefault("standing_area", space));
                new TransformDef().ToRaw((ThrongTransformDef*)space);
                compared.AddRange(new[]
                {
                    ExpectDefault("transform_def", space),
                    ExpectDefault("agent_settings", new AgentSettings().ToRaw(arena)),
                    ExpectDefault("attractor_def", new AttractorDef().ToRaw(arena)),
                    ExpectDefault("behavior_settings", new BehaviorSettings().ToRaw(arena)),
                    ExpectDefault("brush", new Brush().ToRaw(arena)),
                    ExpectDefault("character", new Character().ToRaw(arena)),
                    ExpectDefault("cvt_def", new Tessellator().ToRaw(arena)),
                    ExpectDefault("density_block", new DensityBlock().ToRaw(arena)),
                    ExpectDefault("ground_def", new GroundDef().ToRaw(arena)),
                    ExpectDefault("group_def", new GroupDef().ToRaw(arena)),
                    ExpectDefault("link_def", new LinkDef().ToRaw(arena)),
                    ExpectDefault("obstacle_def", new ObstacleDef().ToRaw(arena)),
                    ExpectDefault("patches_def", new PatchesDef().ToRaw(arena)),
                    ExpectDefault("region_def", new RegionDef().ToRaw(arena)),
                    ExpectDefault("schedule_def", new ScheduleDef().ToRaw(arena)),
                    ExpectDefault("spawner_def", new SpawnerDef().ToRaw(arena)),
                    ExpectDefault("world_def", new WorldDef().ToRaw(arena)),
                });
                var inits = Imports.Select(import => import.Name).Where(name => name.EndsWith("_init"));
                Same(new[] { "throng_agent_buffers_init" }, inits.Except(compared));
            }
        }

        static string ExpectDefault(string name, void* def)
        {
            MethodInfo init = Imports.Single(import => import.Name == $"throng_{name}_init");
            var expected = new byte[*(uint*)def];
            fixed (byte* first = expected)
            {
                // Mono takes an IntPtr for any pointer.
                Equal(Status.Ok, (Status)init.Invoke(null, new object[] { (IntPtr)first, (uint)expected.Length }));
            }
            Equal(name + BitConverter.ToString(expected),
                name + BitConverter.ToString(Arena.ToArray<byte>(def, *(uint*)def)));
            return init.Name;
        }

        /// <summary>A field that C gains would otherwise keep its default, unreachable from C#.</summary>
        public static void EveryFieldOfADefIsSetByTheSafeLayer()
        {
            string source =
                string.Concat(Directory.GetFiles("bindings/unity/Runtime/Core", "*.cs").Select(File.ReadAllText));
            var fields = SharedTypes().Where(type => type.Namespace == "Throng.Raw" && !type.IsNested)
                .SelectMany(type => type.GetFields()).Select(field => field.Name);
            Same(new[] { "elements", "reserved", "reserved_too" },
                fields.Distinct().Where(name => !Regex.IsMatch(source, $@"(raw\.|->){name}\b")).OrderBy(name => name));
        }

        public static void EveryPublicMethodIsCalledByATest()
        {
            string source = string.Concat(Directory.GetFiles("tests/csharp", "*.cs").Select(File.ReadAllText));
            var methods = typeof(World).Assembly.GetExportedTypes().SelectMany(type => type.GetMethods())
                .Where(method => method.GetBaseDefinition().DeclaringType.Namespace == "Throng"
                    && !method.IsSpecialName);
            Same(new string[0],
                methods.Select(method => method.Name).Where(name => !Regex.IsMatch(source, $@"\.{name}[(<]")));
        }
    }
}
