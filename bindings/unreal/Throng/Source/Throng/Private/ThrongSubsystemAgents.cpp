// The subsystem's calls on agents, and their events.

#include "Engine/World.h"
#include "ThrongAgentComponent.h"
#include "ThrongAttractorComponent.h"
#include "ThrongLinkComponent.h"
#include "ThrongModule.h"
#include "ThrongRendererComponent.h"
#include "ThrongSession.h"
#include "ThrongSpawnerComponent.h"
#include "ThrongSubsystem.h"

namespace ThrongCalls
{
static bool Succeeded(const TCHAR* Call, const throng::Result<>& Result)
{
    if (!Result)
    {
        FThrongModule::Warn(Call, FThrongSession::ProblemOf(Result));
    }
    return Result.ok();
}

static UThrongComponent* SubjectOf(const FThrongSession& Session, const throng::Event& Event)
{
    const EThrongStage Stage = Event.attractor() ? EThrongStage::Attractor
                               : Event.link()    ? EThrongStage::Link
                                                 : EThrongStage::Region;
    return Session.FindOwner(Stage, Event.subject);
}
}  // namespace ThrongCalls

bool UThrongSubsystem::NeedSession(const TCHAR* Call)
{
    if (!TryToStart())
    {
        FThrongModule::Warn(Call, StartProblem);
    }
    return Session.IsValid();
}

bool UThrongSubsystem::NeedAgent(const TCHAR* Call, const FThrongAgentHandle& Agent)
{
    const bool bExists = Session.IsValid() && Agent.Run == Session->Run &&
                         Session->World().agent(throng::AgentId(static_cast<uint64>(Agent.Id))).info().ok();
    if (!bExists && Call)
    {
        FThrongModule::Warn(Call, TEXT("the handle names no agent: it was removed, or the simulation has restarted"));
    }
    return bExists;
}

FThrongAgentHandle UThrongSubsystem::SpawnAgent(FVector Location, const FThrongPerson& Person)
{
    const TCHAR* Call = TEXT("Spawn Agent");
    if (!NeedSession(Call))
    {
        return FThrongAgentHandle();
    }
    throng::Result<throng::AgentDef> Def = Session->ToDef(Person);
    Def->position = Session->Frame.ToPoint(Location);
    const throng::Result<throng::AgentId> Spawned = Def ? Session->World().spawn(*Def) : Def.error();
    return ThrongCalls::Succeeded(Call, Spawned) ? Session->ToHandle(*Spawned) : FThrongAgentHandle();
}

bool UThrongSubsystem::RemoveAgent(FThrongAgentHandle Agent)
{
    const TCHAR* Call = TEXT("Remove Agent");
    const throng::AgentId Id(static_cast<uint64>(Agent.Id));
    if (!NeedAgent(Call, Agent))
    {
        return false;
    }
    if (Session->FindAgent(Id.bits()))
    {
        FThrongModule::Warn(Call, TEXT("this agent has an actor: destroy that, or its Throng Agent"));
        return false;
    }
    return ThrongCalls::Succeeded(Call, Session->World().remove(Id));
}

bool UThrongSubsystem::SetAgentGoal(FThrongAgentHandle Agent, const FThrongGoal& Goal)
{
    const TCHAR* Call = TEXT("Set Agent Goal");
    const throng::AgentId Id(static_cast<uint64>(Agent.Id));
    if (!NeedAgent(Call, Agent))
    {
        return false;
    }
    if (UThrongAgentComponent* Component = Session->FindAgent(Id.bits()))
    {
        return Component->SetGoal(Goal);
    }
    const throng::Result<throng::Goal> Native = Session->ToGoal(Goal);
    const throng::Result<> Done = Native ? Session->World().agent(Id).set_goal(*Native) : Native.error();
    return ThrongCalls::Succeeded(Call, Done ? Session->World().agent(Id).set_facing(Session->ToOrientation(Goal.Face))
                                             : Done);
}

bool UThrongSubsystem::KnockBackAgent(FThrongAgentHandle Agent, FVector Velocity)
{
    const TCHAR* Call = TEXT("Knock Back");
    const throng::AgentId Id(static_cast<uint64>(Agent.Id));
    return NeedAgent(Call, Agent) &&
           ThrongCalls::Succeeded(Call, Session->World().agent(Id).knock_back(ThrongUnits::ToPlane(Velocity)));
}

bool UThrongSubsystem::FinishAgentLink(FThrongAgentHandle Agent)
{
    const TCHAR* Call = TEXT("Finish Link");
    const throng::AgentId Id(static_cast<uint64>(Agent.Id));
    return NeedAgent(Call, Agent) && ThrongCalls::Succeeded(Call, Session->World().agent(Id).finish_link());
}

bool UThrongSubsystem::TurnAgentTowards(FThrongAgentHandle Agent, FVector Location)
{
    const TCHAR* Call = TEXT("Turn Towards");
    if (!NeedAgent(Call, Agent))
    {
        return false;
    }
    throng::Agent Native = Session->World().agent(throng::AgentId(static_cast<uint64>(Agent.Id)));
    return ThrongCalls::Succeeded(Call, Native.turn(throng::Orientation::toward(Session->Frame.ToCorner(Location))));
}

bool UThrongSubsystem::GetAgentInfo(FThrongAgentHandle Agent, FThrongAgentInfo& Info)
{
    Info = FThrongAgentInfo();
    if (!NeedAgent(nullptr, Agent))
    {
        return false;
    }
    const throng::Agent Native = Session->World().agent(throng::AgentId(static_cast<uint64>(Agent.Id)));
    const throng::AgentInfo Now = *Native.info();
    const throng::Progress Progress = *Native.progress();
    // A later library may have states that this enum lacks.
    Info.State = Now.state <= throng::AgentState::paused ? static_cast<EThrongAgentState>(Now.state)
                                                         : EThrongAgentState::Idle;
    const throng::AgentActivity Doing = *Native.activity();
    Info.Activity = Doing.kind <= throng::ActivityKind::waiting_for_group ? static_cast<EThrongActivity>(Doing.kind)
                                                                          : EThrongActivity::Standing;
    const bool bHasSubject = Info.Activity == EThrongActivity::Visiting || Info.Activity == EThrongActivity::MeetingNeed;
    Info.ActivitySubject = bHasSubject ? Session->NameOf(Doing.subject) : FName();
    Info.bSeated = Doing.seated != 0;
    Info.Location = Session->Frame.ToLocation(Now.position);
    Info.Rotation = FRotator(0.0, ThrongUnits::ToYaw(Now.heading), 0.0);
    Info.Velocity = ThrongUnits::FromPlane<FVector>(Now.velocity);
    Info.RemainingDistance = ThrongUnits::ToCentimeters(Progress.remaining_distance);
    Info.LinkExit = Progress.link ? Session->Frame.ToLocation(Progress.link_exit) : FVector::ZeroVector;
    Info.Attractor = Session->FindOwner(EThrongStage::Attractor, Progress.attractor.bits());
    const UThrongAgentComponent* Component = Session->FindAgent(Native.id().bits());
    Info.Actor = Component ? Component->GetOwner() : nullptr;
    return true;
}

AActor* UThrongSubsystem::SpawnActorForAgent(FThrongAgentHandle Agent, TSubclassOf<AActor> ActorClass)
{
    const TCHAR* Call = TEXT("Spawn Actor for Agent");
    const uint64 Id = static_cast<uint64>(Agent.Id);
    if (!NeedAgent(Call, Agent))
    {
        return nullptr;
    }
    if (!ActorClass.Get() || Session->FindAgent(Id))
    {
        FThrongModule::Warn(Call, TEXT("it needs an actor class, and an agent that has no actor yet"));
        return nullptr;
    }
    return GiveActor(Id, ActorClass.Get(), nullptr);
}

AActor* UThrongSubsystem::GiveActor(uint64 AgentId, UClass* ActorClass, const FThrongPerson* Person)
{
    const throng::AgentInfo Now = *Session->World().agent(throng::AgentId(AgentId)).info();
    const FTransform Place(FRotator(0.0, ThrongUnits::ToYaw(Now.heading), 0.0),
                           Session->Frame.ToLocation(Now.position));
    AActor* Actor = GetWorld()->SpawnActorDeferred<AActor>(ActorClass, Place, nullptr, nullptr,
                                                           ESpawnActorCollisionHandlingMethod::AlwaysSpawn);
    if (!Actor)
    {
        return nullptr;
    }
    for (const TWeakObjectPtr<UThrongRendererComponent>& Renderer : Renderers)
    {
        if (Renderer.IsValid())
        {
            Renderer->DropAgent(AgentId);
        }
    }
    // The actor's own Begin Play may ask for further actors.
    const TGuardValue<FAdoption> Guard(Adoption, FAdoption{Actor, AgentId, Person});
    Actor->FinishSpawning(Place);
    if (!IsValid(Actor))
    {
        Session->Remove<throng::AgentId>(AgentId);
        return nullptr;
    }
    if (Adoption.Actor)
    {
        UThrongAgentComponent* Component = NewObject<UThrongAgentComponent>(Actor);
        Component->SetupAttachment(Actor->GetRootComponent());
        Component->RegisterComponent();
    }
    return Actor;
}

UThrongComponent* UThrongSubsystem::GiveSpawnersActor(uint64 AgentId)
{
    const throng::Provenance From = *Session->World().agent(throng::AgentId(AgentId)).provenance();
    UThrongComponent* Source = Session->FindOwner(EThrongStage::Spawner, From.spawner.bits());
    const UThrongSpawnerComponent* Spawner = Cast<UThrongSpawnerComponent>(Source);
    const int32 Index = static_cast<int32>(From.category);
    if (Spawner && Spawner->Categories.IsValidIndex(Index) && Spawner->Categories[Index].ActorClass.Get() &&
        !Session->FindAgent(AgentId))
    {
        // A copy, since the actor's construction script may edit the spawner.
        const FThrongCategory Category = Spawner->Categories[Index];
        GiveActor(AgentId, Category.ActorClass.Get(), &Category.Person);
    }
    return Source;
}

void UThrongSubsystem::SendEvents()
{
    if (!Session->World().poll(Session->Events))
    {
        return;
    }
    for (const throng::Event& Native : Session->Events)
    {
        // A later library may have kinds that this enum lacks.
        if (Native.kind > throng::EventKind::need_ended)
        {
            continue;
        }
        FThrongEvent Event;
        Event.Kind = static_cast<EThrongEventKind>(Native.kind);
        Event.Agent = Session->ToHandle(Native.agent);
        Event.Location = Session->Frame.ToLocation(Native.position);
        UThrongComponent* Subject = ThrongCalls::SubjectOf(*Session, Native);
        if (Event.Kind == EThrongEventKind::Spawned)
        {
            Subject = GiveSpawnersActor(Native.agent.bits());
        }
        const TWeakObjectPtr<UThrongAgentComponent> Component = Session->FindAgent(Native.agent.bits());
        Event.Actor = Component.IsValid() ? Component->GetOwner() : nullptr;
        Event.Subject = Subject;

        // Each listener may destroy any of the others.
        OnAgentEvent.Broadcast(Event);
        if (UThrongAttractorComponent* Attractor = Cast<UThrongAttractorComponent>(Subject); IsValid(Attractor))
        {
            Attractor->OnVisit.Broadcast(Event);
        }
        if (UThrongLinkComponent* Link = Cast<UThrongLinkComponent>(Subject); IsValid(Link))
        {
            Link->OnCrossing.Broadcast(Event);
        }
        if (Component.IsValid())
        {
            Component->Notify(*Session, Event);
        }
    }
}

TArray<FThrongAgentHandle> UThrongSubsystem::FindAgentsNear(FVector Location, float Radius)
{
    const TCHAR* Call = TEXT("Find Agents Near");
    std::vector<throng::AgentId> Ids;
    if (NeedSession(Call))
    {
        const throng::Vec3 Center = Session->Frame.ToPoint(Location);
        ThrongCalls::Succeeded(Call, Session->World().agents_within(Center, ThrongUnits::ToMeters(Radius), Ids));
    }
    TArray<FThrongAgentHandle> Handles;
    for (const throng::AgentId Id : Ids)
    {
        Handles.Add(Session->ToHandle(Id));
    }
    return Handles;
}

bool UThrongSubsystem::FindNearestGround(FVector Location, FVector& Nearest)
{
    const TCHAR* Call = TEXT("Find Nearest Ground");
    Nearest = Location;
    if (!NeedSession(Call))
    {
        return false;
    }
    const throng::Result<throng::Vec3> Point = Session->World().nearest_point(Session->Frame.ToPoint(Location));
    Nearest = Point ? Session->Frame.ToLocation(*Point) : Location;
    return ThrongCalls::Succeeded(Call, Point);
}

bool UThrongSubsystem::FindPath(FVector From, FVector To, float Radius, TArray<FVector>& Points)
{
    const TCHAR* Call = TEXT("Find Path");
    Points.Reset();
    if (!NeedSession(Call))
    {
        return false;
    }
    const throng::Result<throng::Path> Path = Session->World().find_path(
        Session->Frame.ToPoint(From), Session->Frame.ToPoint(To), ThrongUnits::ToMeters(Radius));
    for (const throng::Vec3& Point : Path->points)
    {
        Points.Add(Session->Frame.ToLocation(Point));
    }
    return ThrongCalls::Succeeded(Call, Path) && Path->complete;
}
