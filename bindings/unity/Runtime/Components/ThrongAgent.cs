using System;
using System.Linq;
using UnityEngine;
using UnityEngine.Events;

namespace Throng
{
    /// <summary>A person with a GameObject, which it moves and animates. It goes along if you move its transform.
    /// Its members that NavMeshAgent also has keep their names from there.</summary>
    [AddComponentMenu("Throng/Throng Agent"), DisallowMultipleComponent]
    public sealed partial class ThrongAgent : ThrongComponent
    {
        // In metres. A longer move of its transform is a teleport.
        const float LongestPush = 1;

        static readonly Action<UnityEvent> Raise = raised => raised.Invoke();

        [Tooltip("Where it is bound. A target here overrides a destination from a script.")]
        public Journey journey = new Journey();

        [Tooltip("Its body, and its manner of walking.")]
        public Walking walking = new Walking();

        [Tooltip("What it wants on the way.")]
        public Motives motives = new Motives();

        [Header("Showing it")]
        [Tooltip("How far its transform is above the ground, in metres: 1 for Unity's capsule.")]
        public float baseOffset;

        [Tooltip("Move the transform. Turn it off for root motion or physics, and set nextPosition.")]
        public bool updatePosition = true;

        [Tooltip("Turn the transform to face where it is heading.")]
        public bool updateRotation = true;

        [Tooltip("The parameters that it sets on an Animator.")]
        public AnimatorFeed animatorFeed = new AnimatorFeed();

        [Tooltip("Have the world's Throng Renderer draw it as one of this category, if it has no model of its own.")]
        public ThrongCategory drawAs;

        [Tooltip("Called when it reaches its goal.")]
        public UnityEvent onArrived = new UnityEvent();

        // What scripts have asked for. It is saved so that it outlasts a script reload, but not play mode.
        [SerializeField, HideInInspector] Order order;
        [SerializeField, HideInInspector] Vector3 ordered;
        [SerializeField, HideInInspector] bool stopped;
        [SerializeField, HideInInspector] Origin origin;

        [NonSerialized] AgentSettings settings;
        [NonSerialized] AgentInfo latest;
        [NonSerialized] Vector3 shownAt;
        [NonSerialized] GroupId joined;
        [NonSerialized] string appliedDesires, appliedCharacter;
        [NonSerialized] bool isGone, hasCategory;

        enum Order { None, Point, Velocity }

        enum Origin { Placed, Spawned, Discarded }

        /// <summary>Raised in the world's Update for all that has happened to it. After
        /// <see cref="EventKind.Left"/> its GameObject is destroyed if a spawner made it, and else deactivated.</summary>
        public event Action<AgentEvent> Happened;

        /// <summary>Its id in the world's simulation, or none.</summary>
        public AgentId Id => (AgentId)RawId;

        /// <summary>What it was doing at the last step, or why it was not moving.</summary>
        public AgentState State => latest.State;

        /// <summary>What it is doing, for an animator: queueing, sitting, visiting and so on.</summary>
        public AgentActivity Activity => IsPresent ? Session.World.GetActivity(Id) : default(AgentActivity);

        internal override Stage Stage => Stage.Agent;
        internal override Enum TypedId => Id;
        internal override bool IsSpawned => origin != Origin.Placed;

        Vector3 Feet => transform.position - Vector3.up * baseOffset;

        internal override ulong Apply(World simulation)
        {
            if (isGone) return 0;
            AgentDef def = Describe();
            if (!IsInWorld)
            {
                Bind(simulation.Spawn(def), def);
                if (stopped) simulation.SetPaused(Id, true);
                return RawId;
            }

            simulation.SetSettings(Id, FillSettings());
            simulation.SetGoal(Id, def.Goal);
            simulation.SetFacing(Id, def.Orientation);
            simulation.SetPaused(Id, stopped);
            if (!hasCategory) simulation.SetUserData(Id, def.UserData);
            ApplyMotives(simulation, def);

            GroupId group = def.Groups.FirstOrDefault();
            if (joined != group && Session.Members.Any(member => joined.Equals(member.TypedId) && member.IsInWorld))
                simulation.LeaveGroup(Id, joined);
            if (group != GroupId.None) simulation.JoinGroup(Id, group, def.Loyalty);
            joined = group;
            return RawId;
        }

        internal override void Remove(World simulation)
        {
            Session.Agents.Remove(Id);
            latest = default(AgentInfo);
            simulation.Remove(Id);
        }

        internal override void Export(SceneFile file)
        {
            if (origin == Origin.Placed) file.Add(name, Id, Describe());
        }

        internal override void Watch(float seconds)
        {
            if (!IsInWorld)
            {
                base.Watch(seconds);
                return;
            }
            if (!Session.World.Contains(Id))
            {
                // A script has removed it through the simulation.
                MarkGone(Session);
                return;
            }
            if (updatePosition && transform.position != shownAt) FollowTransform();
            if (journey.HasTargetMoved) SendGoal();
        }

        internal override void Forget()
        {
            base.Forget();
            latest = default(AgentInfo);
            isGone = hasCategory = false;
        }

        internal override void OutliveWorld()
        {
            if (origin == Origin.Spawned)
            {
                // Its spawner will start over.
                origin = Origin.Discarded;
                Destroy(gameObject);
            }
            Enlist();
        }

        internal override double[] Remember() => new double[] { (int)order, ordered.x, ordered.y, ordered.z, stopped ? 1 : 0 };

        internal override void Recall(double[] memory)
        {
            Array.Resize(ref memory, 5);
            order = (Order)(int)memory[0];
            ordered = new Vector3((float)memory[1], (float)memory[2], (float)memory[3]);
            stopped = memory[4] != 0;
            isGone = false;
            // If it left in the last step, the event that says so is yet to come.
            if (Session.World.Contains(Id)) Bind(Id, Describe());
            else Session.Agents[Id] = this;
        }

        internal override void MissSave()
        {
            isGone = IsSpawned || Key != null && Session.Departed.ContainsKey(Key);
            if (isGone) Depart();
            else base.MissSave();
        }

        internal override void Enlist()
        {
            if (origin != Origin.Discarded) base.Enlist();
        }

        /// <summary>Becomes the GameObject of somebody whom a spawner has placed.</summary>
        internal void Adopt(Session session, AgentId id, ThrongCategory category, ThrongSpawner spawner)
        {
            origin = Origin.Spawned;
            if (!isActiveAndEnabled)
            {
                session.World.Remove(id);
                return;
            }
            Roster.Remove(this);
            world = session.Owner;
            session.Join(this);
            hasCategory = true;
            bool hasOwnGoal = order != Order.None || journey.target != null || journey.chooseRegion;
            if (!hasOwnGoal && spawner != null) journey = spawner.journey.Copy();
            motives = category.motives.Copy();
            Bind(id, Describe());
            TakeWalking(category);
        }

        /// <summary>Shows the settings that were drawn for it from its category.</summary>
        internal void TakeWalking(ThrongCategory category)
        {
            settings = Session.World.GetSettings(Id);
            walking = category.walking.Copy();
            walking.naturalSpeed = settings.Speed == null;
            walking.speed = settings.Speed ?? walking.speed;
        }

        internal void MarkGone(Session session)
        {
            session.Withdraw(this);
            isGone = true;
        }

        internal void Pose(float seconds)
        {
            if (!Session.World.Contains(Id)) return;
            latest = Session.World.GetAgent(Id);
            Transform own = transform;
            Vector3 position = latest.Position.ToUnity() + Vector3.up * baseOffset;
            Quaternion rotation = Quaternion.LookRotation(latest.Heading.ToUnity());

            // With an overlapped step, a move by hand has yet to be noticed.
            bool moves = updatePosition && own.position == shownAt;
            if (moves && updateRotation) own.SetPositionAndRotation(position, rotation);
            else if (moves) own.position = position;
            else if (updateRotation) own.rotation = rotation;
            if (moves || !updatePosition) shownAt = own.position;
            animatorFeed.Feed(this, latest, own.rotation, seconds);
        }

        internal void Announce(AgentEvent happening)
        {
            Dispatcher.Call(Happened, happening, this);
            if (happening.Kind == EventKind.Arrived && this != null) Dispatcher.Call(Raise, onArrived, this);

            // A handler may have destroyed it, or pooled it and brought it back.
            if (happening.Kind != EventKind.Left || this == null || !isGone) return;
            Depart();
        }

        void Depart()
        {
            if (origin == Origin.Spawned)
            {
                Destroy(gameObject);
                return;
            }
            if (Session != null) Session.Departed[Key] = this;
            gameObject.SetActive(false);
        }

        void FollowTransform()
        {
            Vector3 shift = transform.position - shownAt;
            shownAt = transform.position;
            if (shift.magnitude < LongestPush) Move(shift);
            else Warp(Feet);
        }

        void Bind(AgentId id, AgentDef def)
        {
            SetId((ulong)id);
            Session.Agents[id] = this;
            settings = Session.World.GetSettings(id);
            latest = Session.World.GetAgent(id);
            shownAt = transform.position;
            joined = def.Groups.FirstOrDefault();
            appliedDesires = DesiresOf(def);
            appliedCharacter = CharacterOf(def);
            if (Session.IsLive) animatorFeed.Find(this);
        }

        // Only what was edited is replaced, since visits change desires and time changes needs.
        void ApplyMotives(World simulation, AgentDef def)
        {
            if (appliedDesires != DesiresOf(def))
            {
                simulation.SetDesires(Id, def.Desires, def.Deadline);
                simulation.SetDestinationDesire(Id, def.DestinationDesire);
                appliedDesires = DesiresOf(def);
            }
            if (appliedCharacter != CharacterOf(def))
            {
                simulation.SetCharacter(Id, def.Character);
                settings = simulation.GetSettings(Id);
                appliedCharacter = CharacterOf(def);
            }
            animatorFeed.Find(this);
        }

        string DesiresOf(AgentDef def) => $"{AgentKeys.Desires(def, def, Session.Kinds)} {def.Deadline}";

        string CharacterOf(AgentDef def) =>
            AgentKeys.Character(def.Character, def.Character, default(Ocean), Session.Keywords).ToString();

        AgentSettings FillSettings()
        {
            walking.Fill(settings);
            if (motives.oceanSetsGait) settings.Personality = Personality.Custom;
            return settings;
        }

        AgentDef Describe()
        {
            var def = new AgentDef
            {
                Position = Feet.ToThrong(),
                Heading = transform.forward.Bearing(),
                Goal = CurrentGoal(),
                UserData = Session.Cast.LookOf(drawAs),
            };
            walking.Fill(def.Settings);
            motives.Fill(def, Session, 0.5f);
            journey.Fill(def, this);
            return def;
        }

        Goal CurrentGoal()
        {
            Goal goal = journey.GoalFor(this) ?? Goal.None;
            if (journey.target != null || journey.chooseRegion || order == Order.None) return goal;
            if (order == Order.Velocity) return Goal.Steer(ordered.ToPlane());
            return Goal.To(ordered.ToThrong(), journey.leave ? OnArrival.Leave : OnArrival.Stay);
        }

        void SendGoal()
        {
            Session.World.SetGoal(Id, CurrentGoal());
            Session.World.SetFacing(Id, Coordinates.Toward(journey.face));
        }

        void OnDrawGizmosSelected()
        {
            Outlines.DrawCircle(Feet, walking.radius, Outlines.Person);
            Outlines.DrawCircle(Feet + Vector3.up * walking.height, walking.radius, Outlines.Person);
            if (IsPresent) Outlines.DrawLayer(Session.World, DebugLayer.Routes, Outlines.Person, Id);
            else if (journey.target != null) Outlines.DrawArrow(Feet, journey.target.position, Outlines.Person);
        }
    }
}
