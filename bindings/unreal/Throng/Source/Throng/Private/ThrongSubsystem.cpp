// The simulation's life, and its frame. ThrongSubsystemAgents.cpp has the calls on agents.

#include "ThrongSubsystem.h"

#include "Engine/World.h"
#include "GameFramework/Pawn.h"
#include "GameFramework/PlayerController.h"
#include "ProfilingDebugging/CpuProfilerTrace.h"
#include "ThrongAgentComponent.h"
#include "ThrongDebugDrawing.h"
#include "ThrongGround.h"
#include "ThrongModule.h"
#include "ThrongObstacleComponent.h"
#include "ThrongRendererComponent.h"
#include "ThrongSession.h"
#include "ThrongSettingsComponent.h"

bool UThrongSubsystem::DoesSupportWorldType(const EWorldType::Type WorldType) const
{
    return WorldType == EWorldType::Game || WorldType == EWorldType::PIE;
}

TStatId UThrongSubsystem::GetStatId() const
{
    RETURN_QUICK_DECLARE_CYCLE_STAT(UThrongSubsystem, STATGROUP_Tickables);
}

void UThrongSubsystem::Deinitialize()
{
    // Waiting for the garbage collector would leave the library's threads running after the level has gone.
    Session.Reset();
    bHasGivenUp = true;
    StartProblem = TEXT("the level has ended");
    Super::Deinitialize();
}

void UThrongSubsystem::AddComponent(UThrongComponent& Component)
{
    int32 Index = Components.Num();
    while (Index > 0 && (!Components[Index - 1].IsValid() || Components[Index - 1]->Stage > Component.Stage))
    {
        Index--;
    }
    Components.Insert(TWeakObjectPtr<UThrongComponent>(&Component), Index);
    bIsWanted = true;
    bHasNewComponents = true;

    UThrongAgentComponent* Agent = Cast<UThrongAgentComponent>(&Component);
    if (Agent && Adoption.Actor == Agent->GetOwner())
    {
        Adoption.Actor = nullptr;
        if (Adoption.Person)
        {
            Agent->Person = *Adoption.Person;
        }
        Agent->Adopt(*Session, Adoption.AgentId);
    }
}

void UThrongSubsystem::RemoveComponent(UThrongComponent& Component)
{
    Components.RemoveAll([&Component](const TWeakObjectPtr<UThrongComponent>& Entry)
                         { return !Entry.IsValid() || Entry.Get() == &Component; });
    if (Session.IsValid() && Component.IsSimulated())
    {
        Component.Withdraw(*Session);
        Session->OwnersOf(Component.Stage).Remove(Component.NativeId);
    }
    Component.NativeId = 0;
}

void UThrongSubsystem::ForEachComponent(TFunctionRef<void(UThrongComponent&)> Visit)
{
    Visited.Reset();
    Visited.Append(Components);
    for (const TWeakObjectPtr<UThrongComponent>& Entry : Visited)
    {
        if (Entry.IsValid() && Entry->Subsystem.IsValid())
        {
            Visit(*Entry.Get());
        }
    }
}

bool UThrongSubsystem::TryToStart()
{
    bIsWanted = true;
    if (Session.IsValid() || bHasGivenUp)
    {
        return Session.IsValid();
    }
    // Components are in order of stage, so any settings come first.
    const UThrongSettingsComponent* Settings =
        Components.Num() > 0 ? Cast<UThrongSettingsComponent>(Components[0].Get()) : nullptr;
    Settings = Settings ? Settings : GetDefault<UThrongSettingsComponent>();

    StartProblem = FThrongModule::GetLibraryProblem();
    if (StartProblem.IsEmpty())
    {
        throng::Result<throng::World> Made = ThrongLevelGround::MakeWorld(*GetWorld(), *Settings);
        if (Made)
        {
            Session = MakeShared<FThrongSession>(MoveTemp(*Made), *Settings);
            return true;
        }
        StartProblem = FThrongSession::ProblemOf(Made);
        if (Made.code() == throng::ErrorCode::busy)
        {
            SecondsWithoutGround = 0.0f;
            return false;
        }
        if (Made.code() == throng::ErrorCode::not_found)
        {
            return false;
        }
    }
    bHasGivenUp = true;
    FThrongModule::Warn(TEXT("Throng cannot start"), StartProblem);
    return false;
}

void UThrongSubsystem::Stop()
{
    Session.Reset();
    bHasAnnouncedStart = false;
    bIsRestored = false;
    SecondsWithoutGround = 0.0f;
    // Destroying an actor runs Blueprints, which must not start the next run among the ids of the last.
    bHasGivenUp = true;
    StartProblem = TEXT("the simulation has stopped");
    ForEachComponent(
        [](UThrongComponent& Component)
        {
            Component.NativeId = 0;
            Component.bNeedsApply = true;
            Component.OnSimulationEnded();
        });
    for (const TWeakObjectPtr<UThrongRendererComponent>& Renderer : Renderers)
    {
        if (Renderer.IsValid())
        {
            Renderer->ForgetCrowd();
        }
    }
}

void UThrongSubsystem::Restart()
{
    bWantsRestart = true;
}

void UThrongSubsystem::Tick(float DeltaTime)
{
    Super::Tick(DeltaTime);
    if (bWantsRestart)
    {
        bWantsRestart = false;
        Stop();
        bHasGivenUp = false;
    }
    if (!bIsWanted || !GetWorld()->HasBegunPlay())
    {
        return;
    }
    if (!TryToStart())
    {
        // A NavMesh that is built during play takes a moment to appear.
        constexpr float Patience = 2.0f;
        if (!bHasGivenUp && SecondsWithoutGround < Patience && (SecondsWithoutGround += DeltaTime) >= Patience)
        {
            FThrongModule::Warn(TEXT("Throng is waiting"), StartProblem);
        }
        return;
    }

    if (Session->bOverlapStep)
    {
        Present(DeltaTime);
        Submit(DeltaTime);
        Session->BeginStep(DeltaTime);
    }
    else
    {
        Submit(DeltaTime);
        {
            TRACE_CPUPROFILER_EVENT_SCOPE(Throng_Step);
            Session->Step(DeltaTime);
        }
        Present(DeltaTime);
    }
    if (!Session->StepProblem.IsEmpty())
    {
        FThrongModule::Warn(TEXT("Throng has stopped"), Session->StepProblem);
        Stop();
    }
}

void UThrongSubsystem::Submit(float DeltaTime)
{
    TRACE_CPUPROFILER_EVENT_SCOPE(Throng_Submit);
    if (Session->bAvoidPlayers)
    {
        GivePlayersBodies();
    }
    const bool bRetry = bHasNewComponents;
    bHasNewComponents = false;
    ForEachComponent(
        [this, bRetry, DeltaTime](UThrongComponent& Component)
        {
            if (bRetry && Component.IsWaitingForOthers())
            {
                Component.bNeedsApply = true;
            }
            if (Component.HasBegunPlay())
            {
                Component.ApplyIfNeeded(*Session);
            }
            if (Component.IsSimulated())
            {
                Component.BeforeStep(*Session, DeltaTime);
            }
        });
    if (!bHasAnnouncedStart)
    {
        bHasAnnouncedStart = true;
        OnStarted.Broadcast();
        // Everybody sets out in the first step, rather than over the first seconds.
        Session->StepProblem = bIsRestored ? FString() : FThrongSession::ProblemOf(Session->World().prepare());
    }
}

void UThrongSubsystem::Present(float DeltaTime)
{
    TRACE_CPUPROFILER_EVENT_SCOPE(Throng_Present);
    ForEachComponent(
        [this](UThrongComponent& Component)
        {
            if (Component.IsSimulated())
            {
                Component.AfterStep(*Session);
            }
        });
    SendEvents();

    bool bHasAgents = false;
    bool bHasWalkers = false;
    for (const TWeakObjectPtr<UThrongRendererComponent>& Renderer : Renderers)
    {
        if (!Renderer.IsValid())
        {
            continue;
        }
        if (Renderer->Drawn == EThrongDrawn::Background)
        {
            bHasWalkers = bHasWalkers || Session->World().patches().read(Session->Walkers).ok();
        }
        else
        {
            bHasAgents = bHasAgents || Session->World().read(Session->Agents).ok();
        }
        Renderer->DrawCrowd(*Session, DeltaTime);
    }
    ThrongDebugDrawing::Draw(GetWorld(), *Session);
}

void UThrongSubsystem::GivePlayersBodies()
{
    for (FConstPlayerControllerIterator Player = GetWorld()->GetPlayerControllerIterator(); Player; ++Player)
    {
        APawn* Pawn = nullptr;
        if (const APlayerController* Controller = Player->Get())
        {
            Pawn = Controller->GetPawn();
        }
        if (!IsValid(Pawn) || !Pawn->GetRootComponent() || Pawn->FindComponentByClass<UThrongObstacleComponent>() ||
            Pawn->FindComponentByClass<UThrongAgentComponent>())
        {
            continue;
        }
        float Radius = 0.0f;
        float HalfHeight = 0.0f;
        Pawn->GetSimpleCollisionCylinder(Radius, HalfHeight);
        // A camera without collision is nobody.
        if (Radius >= 1.0f && HalfHeight >= 10.0f)
        {
            UThrongObstacleComponent* Body = NewObject<UThrongObstacleComponent>(Pawn);
            Body->Shape = EThrongShape::Cylinder;
            Body->Extent = FVector(Radius, Radius, HalfHeight);
            Body->SetUsingAbsoluteScale(true);
            Body->SetupAttachment(Pawn->GetRootComponent());
            Body->RegisterComponent();
        }
    }
}

bool UThrongSubsystem::IsRunning() const
{
    return Session.IsValid();
}

double UThrongSubsystem::GetSimulationTime() const
{
    return Session.IsValid() ? Session->World().info()->time : 0.0;
}

int64 UThrongSubsystem::GetRecoveryCount() const
{
    return Session.IsValid() ? static_cast<int64>(*Session->World().recovery_count()) : 0;
}

int32 UThrongSubsystem::GetAgentCount() const
{
    return Session.IsValid() ? static_cast<int32>(Session->World().info()->agent_count) : 0;
}

FThrongTimings UThrongSubsystem::GetTimings() const
{
    constexpr float MillisecondsPerSecond = 1000.0f;
    const throng::Timings Native = Session.IsValid() ? *Session->World().timings() : throng::Timings{};
    FThrongTimings Timings;
    Timings.Total = Native.total * MillisecondsPerSecond;
    Timings.Changes = Native.changes * MillisecondsPerSecond;
    Timings.Deciding = Native.deciding * MillisecondsPerSecond;
    Timings.Routing = Native.routing * MillisecondsPerSecond;
    Timings.Following = Native.following * MillisecondsPerSecond;
    Timings.Groups = Native.groups * MillisecondsPerSecond;
    Timings.Hazards = Native.hazards * MillisecondsPerSecond;
    Timings.Sorting = Native.sorting * MillisecondsPerSecond;
    Timings.Steering = Native.steering * MillisecondsPerSecond;
    Timings.Moving = Native.moving * MillisecondsPerSecond;
    Timings.Arrivals = Native.arrivals * MillisecondsPerSecond;
    Timings.ActiveAgents = static_cast<int32>(Native.active_agents);
    return Timings;
}

throng::World* UThrongSubsystem::GetNativeWorld()
{
    return TryToStart() ? &Session->World() : nullptr;
}
