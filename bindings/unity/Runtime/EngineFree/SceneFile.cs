using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Text;

namespace Throng
{
    /// <summary>Writes the defs that made a world as a scene that <c>throng run</c> loads.</summary>
    sealed class SceneFile
    {
        readonly Vocabulary kinds, keywords;
        readonly Dictionary<Enum, string> names = new Dictionary<Enum, string>();
        readonly Dictionary<string, string> categories = new Dictionary<string, string>();
        readonly HashSet<(Type, string)> taken = new HashSet<(Type, string)>();

        // Put off until everything has a name, as a table may name something that comes after it.
        readonly List<Func<string>> tables = new List<Func<string>>();

        public SceneFile(Vocabulary kinds, Vocabulary keywords)
        {
            this.kinds = kinds;
            this.keywords = keywords;
        }

        /// <summary>Triangles go into an .obj file beside it.</summary>
        public void Save(string path, WorldDef world, GroundShape shape, int totalSpots)
        {
            string meshPath = shape.Polygons.Count == 0 ? Path.ChangeExtension(path, ".ground.obj") : null;
            var top = new TomlTable
            {
                { "version", 1 },
                { "seed", world.Seed },
                { "step_rate", world.StepRate },
                { "max_steps_per_call", world.MaxStepsPerCall },
                { "route_budget", world.RouteBudget },
                { "spots", totalSpots > 0 ? totalSpots : (int?)null },
            };
            var ground = new TomlTable
            {
                { "file", Path.GetFileName(meshPath) },
                { "wkt", meshPath == null ? shape.ToWkt() : null },
                { "inset", shape.Def.Inset },
                { "weld_distance", shape.Def.WeldDistance },
                { "step_height", shape.Def.StepHeight },
                { "origin", default(Vec3) },
            };
            var text = new StringBuilder($"{top}\n[ground]\n{ground}");
            foreach (Func<string> table in tables) text.Append(table());
            if (meshPath != null) File.WriteAllText(meshPath, shape.ToObj());
            File.WriteAllText(path, text.ToString());
        }

        public void Add(string name, ObstacleId id, ObstacleDef def) => Add("obstacles", name, id, () => new TomlTable
        {
            { "polygon", def.Corners.Length > 0 ? def.Corners : null },
            { "radius", def.Corners.Length > 0 ? (float?)null : def.Radius },
            { "position", def.Position },
            { "rotation", Angles.Degrees(def.Rotation) },
            { "height", def.Height },
            { "velocity", def.Velocity },
            { "open", def.Open },
        });

        public void Add(string name, LinkId id, LinkDef def) => Add("links", name, id, () => new TomlTable
        {
            { "start", def.Start },
            { "end", def.End },
            { "width", def.Width },
            { "two_way", def.TwoWay },
            { "duration", def.Duration },
            { "host_driven", def.HostDriven },
        });

        public void Add(string name, RegionId id, RegionDef def) => Add("regions", name, id, () => new TomlTable
        {
            { "polygon", def.Corners },
            { "height", def.Height },
            { "cost", def.Cost },
            { "density", def.Density },
            { "spots", def.SpotCount },
            { "clearance", def.Clearance },
            { "seats", def.Seats.Length > 0 ? def.Seats : null },
            { "functions", TomlTable.Of(def.Functions, topic => keywords[topic.Keyword], topic => topic.Weight) },
            { "needs_only", def.NeedsOnly ? true : (bool?)null },
            { "face", Face(def.Orientation) },
            { "seat_headings", def.SeatHeadings.Length > 0 ? Array.ConvertAll(def.SeatHeadings, Angles.Degrees) : null },
            { "line", def.Line.Length > 0 ? def.Line : null },
        });

        public void Add(string name, AttractorId id, AttractorDef def) => Add("attractors", name, id, () => new TomlTable
        {
            { "kind", kinds[def.Kind] },
            { "position", def.Carrier == AgentId.None ? def.Position : (Vec3?)null },
            { "capacity", def.Capacity },
            { "stay", new[] { def.MinStay, def.MaxStay } },
            { "strength", def.Strength },
            { "range", def.Range },
            { "region", NameOf(def.Region) },
            { "carrier", NameOf(def.Carrier) },
            { "face", Face(def.Orientation) },
            { "line", def.Line.Length > 0 ? def.Line : null },
        });

        public void Add(string name, GroupId id, GroupDef def) => Add("groups", name, id, () => new TomlTable
        {
            { "spacing", def.Spacing }, { "patience", def.Patience }, { "leader", NameOf(def.Leader) },
        });

        public void Add(string name, AgentId id, AgentDef def) => Add("agents", name, id, () => new TomlTable
        {
            { "position", def.Position },
            { "heading", Angles.Degrees(def.Heading ?? 0) },
            Journey(def),
            Person(def, def, default(Ocean)),
        });

        public void Add(string name, SpawnerId id, SpawnerDef def, string[] categoryNames)
        {
            var shares = new TomlTable();
            var listed = new HashSet<string>();
            for (int index = 0; index < def.Categories.Length; index++)
            {
                CategoryDef category = def.Categories[index];
                int[] sizes = { category.MinGroupSize, category.MaxGroupSize };
                var keys = new TomlTable
                {
                    { "group_size", category.MaxGroupSize > 0 ? sizes : null },
                    Person(category.Low, category.High, category.OceanDeviation),
                };

                // Spawners share a category, but one spawner cannot name it twice.
                string identity = $"{categoryNames[index]}\n{keys}";
                if (!categories.TryGetValue(identity, out string unique) || listed.Contains(unique))
                {
                    unique = categories[identity] = Unique(typeof(CategoryDef), categoryNames[index]);
                    AddTable("[[categories]]", () => new TomlTable { { "name", unique }, keys });
                }
                listed.Add(unique);
                shares.Add(unique, category.Share);
            }
            Add("spawners", name, id, () => new TomlTable
            {
                { "region", NameOf(def.Region) },
                { "count", def.Count },
                { "rate", def.Rate },
                { "start", def.Start },
                { "on_spots", def.OnSpots },
                { "categories", shares },
                Journey(def.Categories[0].Low),
            });
        }

        public void Add(BehaviorSettings settings) => AddTable("[behavior]", () => new TomlTable
        {
            { "time_unit", settings.TimeUnit },
            { "margin", settings.Margin },
            { "caution", settings.Caution },
            { "patience", settings.Patience },
            { "hurry", settings.Hurry },
            { "group_steering", settings.GroupSteering },
            { "literal_influence", settings.LiteralInfluence },
            { "literal_preference", settings.LiteralPreference },
        });

        public void AddEffect(uint visited, uint desired, float rate) => AddTable("[[effects]]", () => new TomlTable
        {
            { "visit", kinds[visited] }, { "desires", new TomlTable { { kinds[desired], rate } } },
        });

        public void Add(ScheduleDef def) => AddTable("[[schedules]]", () => new TomlTable
        {
            { "kind", kinds[def.Kind] },
            { "start", def.Start },
            { "end", def.End },
            { "period", def.Period },
            { "factor", def.Factor },
            { "boost", def.Boost },
        });

        public void Add(PointOfInterest point) => AddTable("[[points_of_interest]]", () => new TomlTable
        {
            { "position", point.Position }, { "radius", point.Radius },
        });

        public void Add(PatchesDef def)
        {
            Func<float[], object> toRows = cells =>
                Enumerable.Range(0, def.Rows).Select(row => new ArraySegment<float>(cells, row * def.Columns, def.Columns));
            AddTable("[patches]", () => new TomlTable
            {
                Layout(def), { "density", toRows(def.Maps[0].Density) }, { "mobility", toRows(def.Maps[0].Mobilities) },
            });
        }

        /// <summary>All of a background crowd that painting cannot change.</summary>
        public static TomlTable Layout(PatchesDef def) => new TomlTable
        {
            { "origin", def.Origin },
            { "size", new[] { def.Columns, def.Rows } },
            { "cell_size", def.CellSize },
            { "period", def.Period },
            { "radius", def.Radius },
            { "min_height", def.MinHeight },
            { "standing_elsewhere", def.StandingElsewhere },
            {
                "standing", def.StandingAreas.Select(area => new TomlTable
                {
                    { "polygon", area.Corners },
                    { "weight", area.Weight },
                    { "face", area.Facing == Facing.Toward ? area.Focus : (Vec2?)null },
                })
            },
        };

        TomlTable Journey(AgentDef def) => new TomlTable
        {
            { "target", def.Goal.Kind == GoalKind.Point ? (object)def.Goal.Point : NameOf(def.Goal.Region) },
            { "follow", NameOf(def.Goal.Agent) },
            { "velocity", def.Goal.Kind == GoalKind.Velocity ? def.Goal.Velocity : (Vec2?)null },
            { "choose_region", def.Goal.Kind == GoalKind.Preference ? true : (bool?)null },
            { "on_arrival", def.Goal.OnArrival == OnArrival.Leave ? "leave" : null },
            { "deadline", def.Deadline },
            { "group", NameOf(def.Groups.FirstOrDefault()) },
            { "loyalty", def.Loyalty },
            { "face", Face(def.Orientation) },
        };

        static Vec2? Face(Orientation given) => given.Facing == Facing.Toward ? given.Focus : (Vec2?)null;

        TomlTable Person(AgentDef low, AgentDef high, Ocean deviation) => new TomlTable
        {
            AgentKeys.Walking(low.Settings, high.Settings),
            AgentKeys.Desires(low, high, kinds),
            AgentKeys.Character(low.Character, high.Character, deviation, keywords),
        };

        void Add(string section, string name, Enum id, Func<TomlTable> keys)
        {
            names[id] = Unique(id.GetType(), name);
            AddTable($"[[{section}]]", () => new TomlTable { { "name", names[id] }, keys() });
        }

        void AddTable(string header, Func<TomlTable> keys) => tables.Add(() => $"\n{header}\n{keys()}");

        string NameOf(Enum id) => names.TryGetValue(id, out string name) ? name : null;

        // GameObjects may share a name, or have none.
        string Unique(Type section, string name)
        {
            string stem = string.IsNullOrWhiteSpace(name) ? "unnamed" : name, unique = stem;
            for (int number = 2; !taken.Add((section, unique)); number++) unique = $"{stem} {number}";
            return unique;
        }
    }
}
