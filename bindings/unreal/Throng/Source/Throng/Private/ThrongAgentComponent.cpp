#include "ThrongAgentComponent.h"

#include "GameFramework/Pawn.h"
#include "GameFramework/PawnMovementComponent.h"
#include "ThrongSession.h"
#include "ThrongSubsystem.h"

namespace ThrongDriving
{
/** In cm. An actor that is further from its agent was teleported. */
constexpr double LongestStride = 200.0;
/** In cm: how far a goal's actor moves before the route is planned again. */
constexpr double ChaseSlack = 50.0;

static UPawnMovementComponent* MovementOf(const AActor* Actor)
{
    const APawn* Pawn = Cast<APawn>(Actor);
    return Pawn ? Pawn->GetMovementComponent() : nullptr;
}

/** All or nothing, though it takes three calls. */
static throng::Result<> Change(throng::Agent Agent, const throng::AgentDef& Def)
{
    const throng::AgentSettings OldSettings = *Agent.settings();
    const throng::Character OldCharacter = *Agent.character();
    throng::Result<> Done = Agent.set_settings(Def.settings);
    Done = Done ? Agent.set_character(*Def.character) : Done;
    Done = Done ? Agent.set_desires(Def.desires, Def.deadline) : Done;
    if (!Done)
    {
        static_cast<void>(Agent.set_settings(OldSettings));
        static_cast<void>(Agent.set_character(OldCharacter));
    }
    return Done;
}
}  // namespace ThrongDriving

UThrongAgentComponent::UThrongAgentComponent()
{
    Stage = EThrongStage::Agent;
}

FVector UThrongAgentComponent::GetFeet() const
{
    return FThrongSession::FeetOf(*GetOwner()) - FVector(0.0, 0.0, BaseOffset);
}

FString UThrongAgentComponent::Apply(FThrongSession& Session)
{
    if (Drive == EThrongDrive::MovementInput && !ThrongDriving::MovementOf(GetOwner()))
    {
        return TEXT("Drive is Movement Input, but the actor is not a pawn with a movement component");
    }
    // The agent exists before its goal and group are looked up, since they may name it in turn.
    throng::AgentDef Def = Session.ToLoneDef(Person);
    throng::Result<> Done;
    if (NativeId == 0)
    {
        Def.position = Session.Frame.ToPoint(GetFeet());
        Def.heading = ThrongUnits::ToHeading(GetOwner()->GetActorRotation().Yaw);
        const throng::Result<throng::AgentId> Spawned = Session.World().spawn(Def);
        Done = Spawned.error();
        NativeId = Spawned->bits();
        PlacedAt = GetOwner()->GetActorLocation();
    }
    else
    {
        Done = ThrongDriving::Change(Session.World().agent(throng::AgentId(NativeId)), Def);
    }
    if (!Done)
    {
        return FThrongSession::ProblemOf(Done);
    }

    const throng::Result<throng::GroupId> Group = Session.ToGroup(Person.Group);
    throng::Agent Agent = Session.World().agent(throng::AgentId(NativeId));
    Done = Group ? Agent.set_paused(bWantsPause) : throng::Result<>(Group.error());
    if (Done && JoinedGroup != Group->bits())
    {
        // That group may be gone.
        static_cast<void>(Agent.leave(throng::GroupId(JoinedGroup)));
        JoinedGroup = Group->bits();
    }
    Done = Done && *Group ? Agent.join(*Group, Person.Loyalty) : Done;
    return Done ? SendGoal(Session) : FThrongSession::ProblemOf(Done);
}

void UThrongAgentComponent::Adopt(FThrongSession& Session, uint64 AgentId)
{
    NativeId = AgentId;
    bNeedsApply = false;
    bWasAdopted = true;
    Session.OwnersOf(Stage).Add(NativeId, this);
    // The actor was spawned with its middle at the agent's feet.
    const FVector Feet = Session.Frame.ToLocation(Session.World().agent(throng::AgentId(NativeId)).info()->position);
    PlacedAt = GetOwner()->GetActorLocation() + Feet - GetFeet();
    GetOwner()->SetActorLocation(PlacedAt);
}

void UThrongAgentComponent::Withdraw(FThrongSession& Session)
{
    Session.Remove<throng::AgentId>(NativeId);
    JoinedGroup = 0;
    HoldMovement(false);
}

void UThrongAgentComponent::OnSimulationEnded()
{
    JoinedGroup = 0;
    HoldMovement(false);
    if (bWasAdopted)
    {
        GetOwner()->Destroy();
    }
}

uint64 UThrongAgentComponent::Remember() const
{
    return JoinedGroup;
}

void UThrongAgentComponent::Recall(uint64 Memory)
{
    JoinedGroup = Memory;
    bWantsPause = GetInfo().State == EThrongAgentState::Paused;
}

void UThrongAgentComponent::OnMissingFromSave(FThrongSession& Session)
{
    const bool bHadLeft = !bWasAdopted && Session.Departed.count(FThrongSession::KeyOf(*this)) != 0;
    bNeedsApply = !bHadLeft && !bWasAdopted;
    OnSimulationEnded();
    if (bHadLeft && bDestroyActorOnLeaving)
    {
        GetOwner()->Destroy();
    }
}

void UThrongAgentComponent::GoToAgent(FThrongSession& Session)
{
    if (const throng::Result<throng::AgentInfo> Info = Session.World().agent(throng::AgentId(NativeId)).info())
    {
        PlacedAt = GetOwner()->GetActorLocation() + Session.Frame.ToLocation(Info->position) - GetFeet();
        GetOwner()->SetActorLocationAndRotation(PlacedAt, FRotator(0.0, ThrongUnits::ToYaw(Info->heading), 0.0));
    }
}

void UThrongAgentComponent::HoldMovement(bool bHold)
{
    UPawnMovementComponent* Movement = ThrongDriving::MovementOf(GetOwner());
    if (Movement && (bHold ? Movement->IsActive() : bHoldsMovement))
    {
        bHoldsMovement = bHold;
        Movement->SetActive(!bHold);
    }
}

void UThrongAgentComponent::BeforeStep(FThrongSession& Session, float)
{
    const AActor* Target = Person.Goal.Actor;
    if (ChasedAt.IsSet() && IsValid(Target) &&
        FVector::Dist(Target->GetActorLocation(), ChasedAt.GetValue()) > ThrongDriving::ChaseSlack)
    {
        Report(SendGoal(Session));
    }

    if (Drive == EThrongDrive::MoveActor && GetOwner()->GetActorLocation().Equals(PlacedAt, 1.0))
    {
        return;
    }
    throng::Agent Agent = Session.World().agent(throng::AgentId(NativeId));
    const throng::Result<throng::AgentInfo> Info = Agent.info();
    const FVector Offset = GetFeet() - Session.Frame.ToLocation(Info->position);
    if (!Info || (Drive == EThrongDrive::MovementInput && Info->state == throng::AgentState::on_link))
    {
        return;
    }
    const throng::Vec3 Feet = Session.Frame.ToPoint(GetFeet());
    throng::Result<> Followed;
    if (Info->state == throng::AgentState::on_link)
    {
        Followed = Agent.place(Feet);
    }
    else if (Offset.Size() > ThrongDriving::LongestStride)
    {
        Followed = Agent.teleport(Feet, ThrongUnits::ToHeading(GetOwner()->GetActorRotation().Yaw));
    }
    else
    {
        Followed = Agent.nudge(ThrongUnits::ToPlane(Offset));
    }
    // The message holds the position, so it would differ in every frame of a fall.
    if (!Followed)
    {
        Report(TEXT("the actor was moved more than 200 cm from the ground, where its agent cannot follow"));
    }
}

void UThrongAgentComponent::AfterStep(FThrongSession& Session)
{
    HoldMovement(Drive == EThrongDrive::MoveActor);
    const throng::Result<throng::AgentInfo> Info = Session.World().agent(throng::AgentId(NativeId)).info();
    // An agent that has just left has no info, and its event follows.
    if (!Info || Drive == EThrongDrive::Manual)
    {
        return;
    }
    AActor* Actor = GetOwner();
    UPawnMovementComponent* Movement = ThrongDriving::MovementOf(Actor);
    const FVector Velocity = ThrongUnits::FromPlane<FVector>(Info->velocity);
    // Input cannot make a pawn climb or jump, so it is carried over links.
    if (Drive == EThrongDrive::MovementInput && Info->state != throng::AgentState::on_link)
    {
        if (Movement && Movement->GetMaxSpeed() > 0.0f)
        {
            Movement->AddInputVector(Velocity / Movement->GetMaxSpeed());
        }
        return;
    }
    // Animation Blueprints read an actor's velocity from its root, and a pawn's from its movement component.
    if (Movement)
    {
        Movement->Velocity = Velocity;
    }
    if (USceneComponent* Root = Actor->GetRootComponent())
    {
        Root->ComponentVelocity = Velocity;
    }
    PlacedAt = Actor->GetActorLocation() + Session.Frame.ToLocation(Info->position) - GetFeet();
    Actor->SetActorLocationAndRotation(PlacedAt, FRotator(0.0, ThrongUnits::ToYaw(Info->heading), 0.0));
}

void UThrongAgentComponent::Notify(FThrongSession& Session, const FThrongEvent& Event)
{
    const bool bHasLeft = Event.Kind == EThrongEventKind::Left;
    if (bHasLeft)
    {
        Session.OwnersOf(Stage).Remove(NativeId);
        Withdraw(Session);
        NativeId = 0;
        if (!bWasAdopted)
        {
            Session.Departed.insert(FThrongSession::KeyOf(*this));
        }
    }
    OnAgentEvent.Broadcast(Event);
    if (Event.Kind == EThrongEventKind::Arrived)
    {
        OnArrived.Broadcast(Event);
    }
    if (bHasLeft && bDestroyActorOnLeaving)
    {
        GetOwner()->Destroy();
    }
}

FString UThrongAgentComponent::SendGoal(FThrongSession& Session)
{
    ChasedAt.Reset();
    const throng::Result<throng::Goal> Native = Session.ToGoal(Person.Goal);
    if (!Native)
    {
        return FThrongSession::ProblemOf(Native);
    }
    if (Person.Goal.Kind == EThrongGoalKind::Actor && Native->kind() == throng::GoalKind::point)
    {
        ChasedAt = Person.Goal.Actor->GetActorLocation();
    }
    throng::Agent Agent = Session.World().agent(throng::AgentId(NativeId));
    const throng::Result<> Done = Agent.set_goal(*Native);
    return FThrongSession::ProblemOf(Done ? Agent.set_facing(Session.ToOrientation(Person.Goal.Face)) : Done);
}

bool UThrongAgentComponent::SetGoal(const FThrongGoal& Goal)
{
    const FThrongGoal Before = Person.Goal;
    const TOptional<FVector> ChasedBefore = ChasedAt;
    Person.Goal = Goal;
    FThrongSession* Session = GetSession();
    if (Session && !Report(SendGoal(*Session)))
    {
        Person.Goal = Before;
        ChasedAt = ChasedBefore;
        return false;
    }
    return true;
}

bool UThrongAgentComponent::MoveToLocation(FVector Location)
{
    FThrongGoal Goal;
    Goal.Kind = EThrongGoalKind::Location;
    Goal.Location = Location;
    return SetGoal(Goal);
}

bool UThrongAgentComponent::MoveToActor(AActor* Target)
{
    FThrongGoal Goal;
    Goal.Kind = EThrongGoalKind::Actor;
    Goal.Actor = Target;
    return SetGoal(Goal);
}

bool UThrongAgentComponent::ClearGoal()
{
    return SetGoal(FThrongGoal());
}

void UThrongAgentComponent::SetPaused(bool bPaused)
{
    bWantsPause = bPaused;
    if (FThrongSession* Session = GetSession())
    {
        Report(FThrongSession::ProblemOf(Session->World().agent(throng::AgentId(NativeId)).set_paused(bPaused)));
    }
}

bool UThrongAgentComponent::KnockBack(FVector Velocity)
{
    return GetSession() && Subsystem->KnockBackAgent(GetHandle(), Velocity);
}

bool UThrongAgentComponent::TurnTowards(FVector Location)
{
    return GetSession() && Subsystem->TurnAgentTowards(GetHandle(), Location);
}

bool UThrongAgentComponent::FinishLink()
{
    return GetSession() && Subsystem->FinishAgentLink(GetHandle());
}

FThrongAgentInfo UThrongAgentComponent::GetInfo() const
{
    FThrongAgentInfo Info;
    if (GetSession())
    {
        Subsystem->GetAgentInfo(GetHandle(), Info);
    }
    return Info;
}

FThrongAgentHandle UThrongAgentComponent::GetHandle() const
{
    const FThrongSession* Session = GetSession();
    return Session ? Session->ToHandle(throng::AgentId(NativeId)) : FThrongAgentHandle();
}
