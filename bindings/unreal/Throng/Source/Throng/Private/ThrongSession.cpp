#include "ThrongSession.h"

#include "Components/CapsuleComponent.h"
#include "ThrongAgentComponent.h"
#include "ThrongGroupComponent.h"
#include "ThrongRegionComponent.h"
#include "ThrongSettingsComponent.h"

static int32 GThrongRunCount = 0;

FThrongSession::FThrongSession(throng::World InWorld, const UThrongSettingsComponent& Settings)
    : Frame(ThrongFrameOf(InWorld))
    , Run(++GThrongRunCount)
    , bAvoidPlayers(Settings.bAvoidPlayers)
    , bOverlapStep(Settings.bOverlapStep)
    , MadeFrom(&Settings)
    , NativeWorld(MoveTemp(InWorld))
{
}

throng::World& FThrongSession::World()
{
    if (bIsStepping)
    {
        bIsStepping = false;
        StepProblem = ProblemOf(NativeWorld.finish_step());
    }
    return NativeWorld;
}

void FThrongSession::BeginStep(float DeltaTime)
{
    StepProblem = ProblemOf(World().begin_step(DeltaTime));
    bIsStepping = StepProblem.IsEmpty();
}

void FThrongSession::Step(float DeltaTime)
{
    StepProblem = ProblemOf(World().step(DeltaTime));
}

FThrongAgentHandle FThrongSession::ToHandle(throng::AgentId Agent) const
{
    FThrongAgentHandle Handle;
    Handle.Id = static_cast<int64>(Agent.bits());
    Handle.Run = Run;
    return Handle;
}

uint32 FThrongSession::NumberOf(FName Name)
{
    // The lowest keywords are the library's built-in needs.
    const uint32 Next = throng::keyword::toilet + 1 + static_cast<uint32>(Numbers.Num());
    return Numbers.FindOrAdd(Name, Next);
}

FName FThrongSession::NameOf(uint32 Number) const
{
    for (const auto& Entry : Numbers)
    {
        if (Entry.Value == Number)
        {
            return Entry.Key;
        }
    }
    return FName();
}

UThrongComponent* FThrongSession::FindOwner(EThrongStage Stage, uint64 Id) const
{
    const TWeakObjectPtr<UThrongComponent>* Found = Owners[static_cast<int32>(Stage)].Find(Id);
    return Found ? Found->Get() : nullptr;
}

UThrongAgentComponent* FThrongSession::FindAgent(uint64 Id) const
{
    return Cast<UThrongAgentComponent>(FindOwner(EThrongStage::Agent, Id));
}

TMap<uint64, TWeakObjectPtr<UThrongComponent>>& FThrongSession::OwnersOf(EThrongStage Stage)
{
    return Owners[static_cast<int32>(Stage)];
}

void FThrongSession::ForgetIds()
{
    for (int32 Stage = static_cast<int32>(EThrongStage::Obstacle);
         Stage <= static_cast<int32>(EThrongStage::Background); Stage++)
    {
        Owners[Stage].Reset();
    }
    static_cast<void>(PointsOfInterest.Send(World()));
}

throng::Result<uint64> FThrongSession::Resolve(UThrongComponent* Component, const AActor* Actor, const TCHAR* Property,
                                               const TCHAR* ComponentName)
{
    if (Component && Component->Subsystem.IsValid())
    {
        Component->ApplyIfNeeded(*this);
        if (Component->NativeId != 0)
        {
            if (Applying && Component->Stage != EThrongStage::Agent)
            {
                Applying->Dependencies.Add(UThrongComponent::FDependency{Component, Component->NativeId});
            }
            return Component->NativeId;
        }
    }
    const FString Name = IsValid(Actor) ? Actor->GetActorNameOrLabel() : FString(TEXT("None"));
    const FString Message =
        FString::Printf(TEXT("%s is %s, but must be an actor with a %s%s"), Property, *Name, ComponentName,
                        Component ? TEXT(" that is in the simulation") : TEXT(""));
    return throng::Error{throng::ErrorCode::invalid_argument, TCHAR_TO_UTF8(*Message)};
}

throng::Result<throng::Goal> FThrongSession::ToGoal(const FThrongGoal& Goal)
{
    throng::Goal Native;
    const AActor* Actor = Goal.Actor;
    if (Goal.Kind == EThrongGoalKind::Location)
    {
        Native = throng::Goal::to(Frame.ToPoint(Goal.Location));
    }
    else if (Goal.Kind == EThrongGoalKind::Velocity)
    {
        Native = throng::Goal::at_velocity(ThrongUnits::ToPlane(Goal.Velocity));
    }
    else if (Goal.Kind == EThrongGoalKind::Preference)
    {
        Native = throng::Goal::by_preference();
    }
    else if (Goal.Kind != EThrongGoalKind::Actor)
    {
        return Native;
    }
    else if (!IsValid(Actor))
    {
        return throng::Error{throng::ErrorCode::invalid_argument, "the goal's Actor is None, but must be an actor"};
    }
    else if (UThrongRegionComponent* Region = ComponentOf<UThrongRegionComponent>(Actor))
    {
        const throng::Result<uint64> Id = Resolve(Region, Actor, TEXT("the goal's Actor"), TEXT("Throng Region"));
        if (!Id)
        {
            return Id.error();
        }
        Native = throng::Goal::to(throng::RegionId(*Id));
    }
    else if (UThrongAgentComponent* Agent = ComponentOf<UThrongAgentComponent>(Actor))
    {
        const throng::Result<uint64> Id = Resolve(Agent, Actor, TEXT("the goal's Actor"), TEXT("Throng Agent"));
        if (!Id)
        {
            return Id.error();
        }
        Native = throng::Goal::follow(throng::AgentId(*Id));
    }
    else
    {
        Native = throng::Goal::to(Frame.ToPoint(FeetOf(*Actor)));
    }
    return Goal.bLeaveOnArrival ? Native.then_leave() : Native;
}

throng::Result<throng::GroupId> FThrongSession::ToGroup(const AActor* Actor)
{
    if (!IsValid(Actor))
    {
        return throng::GroupId();
    }
    const throng::Result<uint64> Id =
        Resolve(ComponentOf<UThrongGroupComponent>(Actor), Actor, TEXT("Group"), TEXT("Throng Group"));
    if (!Id)
    {
        return Id.error();
    }
    return throng::GroupId(*Id);
}

throng::AgentSettings FThrongSession::ToSettings(const FThrongAgentSettings& Settings)
{
    throng::AgentSettings Native;
    Native.personality = static_cast<throng::Personality>(Settings.Personality);
    if (Settings.Speed != 0.0f)
    {
        Native.speed = ThrongUnits::ToMeters(Settings.Speed);
    }
    // Generated by scripts/header from src/agents/settings.rs.
    Native.radius = ThrongUnits::ToMeters(Settings.Radius);
    Native.height = ThrongUnits::ToMeters(Settings.Height);
    Native.personal_space = ThrongUnits::ToMeters(Settings.PersonalSpace);
    Native.arrival_distance = ThrongUnits::ToMeters(Settings.ArrivalDistance);
    Native.priority = static_cast<uint32>(Settings.Priority);
    Native.pinned = Settings.bPinned;
    Native.max_acceleration = ThrongUnits::ToMeters(Settings.MaxAcceleration);
    Native.turn_rate = ThrongUnits::ToRadians(Settings.TurnRate);
    Native.time_gap = Settings.TimeGap;
    Native.time_horizon = Settings.TimeHorizon;
    Native.neighbor_distance = ThrongUnits::ToMeters(Settings.NeighborDistance);
    Native.max_neighbors = static_cast<uint32>(Settings.MaxNeighbors);
    Native.layers = static_cast<uint32>(Settings.AvoidanceLayers);
    Native.avoids = static_cast<uint32>(Settings.LayersToAvoid);
    // End of the generated lines.
    return Native;
}

throng::Character FThrongSession::ToCharacter(const FThrongCharacter& Character)
{
    throng::Character Native;
    Native.ocean = {Character.Openness, Character.Conscientiousness, Character.Extraversion, Character.Agreeableness,
                    Character.Neuroticism};
    for (const auto& Interest : Character.Interests)
    {
        Native.interests.push_back({NumberOf(Interest.Key), Interest.Value});
    }
    for (const FThrongNeed& Need : Character.Needs)
    {
        Native.needs.push_back(
            {NumberOf(Need.Function), 1.0f / Need.TimeToEmpty, Need.Threshold, 1.0f / Need.TimeToRefill});
    }
    return Native;
}

throng::AgentDef FThrongSession::ToLoneDef(const FThrongPerson& Person)
{
    throng::AgentDef Def;
    Def.settings = ToSettings(Person.Settings);
    Def.character = ToCharacter(Person.Character);
    for (const auto& Desire : Person.Desires)
    {
        Def.desires.push_back({NumberOf(Desire.Key), Desire.Value});
    }
    if (Person.Deadline != 0.0f)
    {
        Def.deadline = Person.Deadline;
    }
    Def.loyalty = Person.Loyalty;
    Def.orientation = ToOrientation(Person.Goal.Face);
    return Def;
}

throng::Orientation FThrongSession::ToOrientation(const AActor* Focus) const
{
    return IsValid(Focus) ? throng::Orientation::toward(Frame.ToCorner(Focus->GetActorLocation()))
                          : throng::Orientation();
}

throng::Result<throng::AgentDef> FThrongSession::ToDef(const FThrongPerson& Person)
{
    const throng::Result<throng::Goal> Goal = ToGoal(Person.Goal);
    const throng::Result<throng::GroupId> Group = ToGroup(Person.Group);
    if (!Goal || !Group)
    {
        return Goal ? Group.error() : Goal.error();
    }
    throng::AgentDef Def = ToLoneDef(Person);
    Def.goal = *Goal;
    if (*Group)
    {
        Def.groups.push_back(*Group);
    }
    return Def;
}

FString FThrongSession::ProblemOf(const throng::Result<>& Result)
{
    return Result.ok() ? FString() : FString(UTF8_TO_TCHAR(Result.message()));
}

FVector FThrongSession::FeetOf(const AActor& Actor)
{
    const UCapsuleComponent* Capsule = Cast<UCapsuleComponent>(Actor.GetRootComponent());
    return Actor.GetActorLocation() - FVector(0.0, 0.0, Capsule ? Capsule->GetScaledCapsuleHalfHeight() : 0.0f);
}
