// Agents with actors, and without.

#include "GameFramework/PlayerController.h"
#include "Level.h"
#include "ThrongGroupComponent.h"

namespace AgentTests
{
TEST(defaults_and_enums_are_the_librarys)
{
    FTestLevel Level;
    const UThrongAgentComponent* Agent = Level.PlaceAgent({0, 0, 0});
    Level.Play();
    const ThrongAgentSettings Ours =
        throng::detail::ToC().value(*Level.Native().agent(throng::AgentId(Agent->GetNativeId())).settings());
    const ThrongAgentSettings Theirs = throng::detail::Mapping<throng::AgentSettings>::blank();
    CHECK(std::memcmp(&Ours, &Theirs, sizeof Ours) == 0);

#define SAME(Enum, Value, Name) CHECK(std::string(throng::name(throng::Enum(EThrong##Enum::Value))) == Name)
    SAME(Personality, Aggressive, "aggressive");
    SAME(Personality, Impulsive, "impulsive");
    SAME(AgentState, Blocked, "blocked");
    SAME(AgentState, Paused, "paused");
    SAME(EventKind, Unreachable, "unreachable");
    SAME(EventKind, NeedEnded, "need_ended");
#undef SAME
}

TEST(an_agent_moves_its_pawn_and_gives_it_back)
{
    FTestLevel Level;
    UThrongAgentComponent* Agent = Level.PlaceAgent<ACapsulePawn>({0, 0, 96}, GoalAt({0, -800, 0}));
    Agent->Person.Settings.Speed = 200.0f;
    APawn* Pawn = Cast<APawn>(Agent->GetOwner());
    int32 Arrivals = 0;
    Agent->OnArrived.TestListen([&](const FThrongEvent& Event) { Arrivals += Event.Actor == Pawn; });
    Level.Play(2);
    CHECK_AT(Pawn->GetVelocity(), 0.0, -200.0, 0.0, 1.0);
    CHECK_NEAR(Pawn->GetActorRotation().Yaw, -90.0, 1.0);
    CHECK_NEAR(Agent->GetInfo().RemainingDistance, 800.0 + Pawn->GetActorLocation().Y, 10.0);
    CHECK(!Pawn->GetMovementComponent()->IsActive());

    Agent->SetPaused(true);
    Level.Play(3);
    CHECK(Agent->GetInfo().State == EThrongAgentState::Paused && Arrivals == 0);
    Agent->SetPaused(false);
    Level.Play(4);
    CHECK_AT(Pawn->GetActorLocation(), 0.0, -800.0, 96.0, 21.0);
    CHECK(Arrivals == 1 && Agent->KnockBack({0, 400, 0}));
    Level.Play();
    CHECK(Pawn->GetVelocity().Y > 300.0);

    CHECK(!Level.Throng->RemoveAgent(Agent->GetHandle()) && Warned("has an actor"));
    Agent->DestroyComponent();
    CHECK(Level.Throng->GetRecoveryCount() == 0);
    CHECK(Level.Throng->GetAgentCount() == 0 && Pawn->GetMovementComponent()->IsActive());
}

TEST(an_agent_follows_an_actor_that_others_move)
{
    FTestLevel Level;
    UThrongAgentComponent* Agent = Level.PlaceAgent({0, 0, 0});
    Level.Play();
    Agent->GetOwner()->SetActorLocationAndRotation({3000, 1000, 0}, {0, 45, 0});
    Level.Play();
    CHECK_AT(Agent->GetInfo().Location, 3000.0, 1000.0, 0.0, 1.0);
    CHECK_NEAR(Agent->GetInfo().Rotation.Yaw, 45.0, 1.0);
    Agent->GetOwner()->SetActorLocation({9000, 0, 0});
    Level.Play(1);
    CHECK(Warned("cannot follow"));
    CHECK_AT(Agent->GetOwner()->GetActorLocation(), 3000.0, 1000.0, 0.0, 1.0);

    Agent->Drive = EThrongDrive::Manual;
    Agent->MoveToLocation({3000, 3000, 0});
    Level.Play(3);
    CHECK_AT(Agent->GetOwner()->GetActorLocation(), 3000.0, 1000.0, 0.0, 1.0);
    CHECK_AT(Agent->GetInfo().Location, 3000.0, 1000.0, 0.0, 10.0);
    CHECK(Agent->GetInfo().Velocity.Y > 100.0);
}

TEST(movement_input_walks_pawns_past_each_other)
{
    FTestLevel Level;
    UThrongAgentComponent* First = Level.PlaceAgent<ACapsulePawn>({0, 0, 96}, GoalAt({800, 0, 0}));
    UThrongAgentComponent* Second = Level.PlaceAgent<ACapsulePawn>({800, 0, 96}, GoalAt({0, 0, 0}));
    First->Drive = Second->Drive = EThrongDrive::MovementInput;
    double Closest = 1e9;
    CHECK(Level.PlayUntil([&] {
        const FVector Gap = First->GetOwner()->GetActorLocation() - Second->GetOwner()->GetActorLocation();
        Closest = std::min(Closest, Gap.Size());
        return Level.Count(EThrongEventKind::Arrived) == 2;
    }));
    CHECK(Closest > 40.0 && Level.Throng->GetSimulationTime() < 8.0);
    Level.Play(2);
    CHECK_AT(First->GetOwner()->GetActorLocation(), 800.0, 0.0, 96.0, 25.0);

    Level.PlaceAgent({0, 900, 0})->Drive = EThrongDrive::MovementInput;
    Level.Play(1);
    CHECK(Warned("not a pawn"));
}

TEST(an_agent_chases_an_actor_and_outlives_it)
{
    FTestLevel Level;
    AProp* Target = Level.Place<AProp>({500, 0, 0});
    UThrongAgentComponent* Agent = Level.PlaceAgent({0, 0, 0}, GoalAt(Target));
    Level.Play(1);
    Target->SetActorLocation({0, 600, 0});
    CHECK(Level.PlayUntil(EThrongEventKind::Arrived));
    CHECK_AT(Agent->GetOwner()->GetActorLocation(), 0.0, 600.0, 0.0, 21.0);
    CHECK(!Agent->MoveToActor(nullptr) && Warned("Actor is None") && Agent->Person.Goal.Actor == Target);
    Target->Destroy();
    Level.Play(1);
    CHECK(Agent->ClearGoal() && Agent->GetProblem().IsEmpty());
}

TEST(components_may_name_each_other_in_any_order)
{
    FTestLevel Level;
    UThrongAgentComponent* Member = Level.PlaceAgent({0, 100, 0});
    UThrongAgentComponent* Guide = Level.PlaceAgent({0, 0, 0});
    AThrongGroup* Tour = Level.Place<AThrongGroup>();
    Tour->Group->Leader = Guide->GetOwner();
    Guide->Person.Group = Member->Person.Group = Tour;
    Guide->Person.Goal = GoalAt(Level.Place<AThrongRegion>({0, -2000, 0}));
    UThrongAgentComponent* First = Level.PlaceAgent({2000, 0, 0});
    First->Person.Goal = GoalAt(Level.PlaceAgent({3000, 0, 0}, GoalAt(First->GetOwner()))->GetOwner());
    Level.Play(8);
    CHECK(Tour->Group->GetMemberCount() == 2 && Member->GetInfo().Location.Y < -600.0);
    CHECK_NEAR(First->GetInfo().Location.X, 2500.0, 100.0);

    Member->Person.Group = nullptr;
    Member->ApplyChanges();
    Level.Play();
    CHECK(Tour->Group->GetMemberCount() == 1);
}

TEST(a_refused_edit_is_named_and_changes_nothing)
{
    FTestLevel Level;
    UThrongAgentComponent* Agent = Level.PlaceAgent({0, 0, 0});
    Level.Play();
    const throng::Agent Native = Level.Native().agent(throng::AgentId(Agent->GetNativeId()));
    FPropertyChangedEvent Edit;
    Agent->Person.Settings.Radius = 900.0f;
    Agent->PostEditChangeProperty(Edit);
    Level.Play(1);
    CHECK(Warned("AProp.UThrongAgentComponent: radius is 9") && Native.settings()->radius == 0.2f);
    Agent->Person.Settings.Radius = 45.0f;
    Agent->PostEditChangeProperty(Edit);
    Level.Play();
    CHECK(Agent->GetProblem().IsEmpty() && Native.settings()->radius == 0.45f);

    Agent->Person.Settings.Radius = 30.0f;
    Agent->Person.Desires.Add(TEXT("Sight"), 7.0f);
    Agent->ApplyChanges();
    Level.Play();
    CHECK(Warned("is 7") && Native.settings()->radius == 0.45f);
}

TEST(listeners_may_destroy_and_spawn_anything)
{
    FTestLevel Level;
    AThrongRegion* Exit = Level.Place<AThrongRegion>({800, 0, 0});
    UThrongAgentComponent* Leaver = Level.PlaceAgent({0, 0, 0}, GoalAt(Exit, true));
    const TWeakObjectPtr<AActor> Leaving = Leaver->GetOwner();
    UThrongAgentComponent* Stayer = Level.PlaceAgent({0, 300, 0}, GoalAt(Exit, true));
    Stayer->bDestroyActorOnLeaving = false;
    UThrongAgentComponent* Hasty = Level.PlaceAgent({0, -300, 0}, GoalAt(Exit, true));
    Hasty->OnArrived.TestListen([&](const FThrongEvent& Event) {
        Event.Actor->Destroy();
        Level.Place<AThrongCrowd>({-3000, 0, 0});
    });

    AActor* Hunter = Level.PlaceAgent({0, 2000, 0})->GetOwner();
    const TWeakObjectPtr<AActor> Victim = Level.PlaceAgent({0, 3000, 0})->GetOwner();
    Hunter->TestOnMoved = [&] { Victim.IsValid() && Victim->Destroy() && Hunter->Destroy(); };
    CHECK(Level.PlayUntil(EThrongEventKind::Left, 3));
    Level.Play();
    CHECK(!Leaving.IsValid() && !Stayer->IsSimulated() && Level.Throng->GetAgentCount() == 30);
    Stayer->ClearGoal();
    Stayer->ApplyChanges();
    Level.Play();
    CHECK(Stayer->IsSimulated());
}

TEST(handles_serve_agents_without_actors)
{
    FTestLevel Level;
    Level.World->InitializeActorsForPlay(FURL());
    // As from a Begin Play that comes before that of the settings.
    const FThrongAgentHandle Agent = Level.Throng->SpawnAgent({100, 200, 0}, {});
    CHECK(Level.Throng->SetAgentGoal(Agent, GoalAt({100, 700, 0})) && Level.PlayUntil(EThrongEventKind::Arrived));
    CHECK(Level.Events.back().Agent.Id == Agent.Id && !Level.Events.back().Actor);
    CHECK(Level.Throng->FindAgentsNear({100, 700, 0}, 50).Num() == 1);
    CHECK(Level.Throng->FindAgentsNear({100, -700, 0}, 50).Num() == 0);
    CHECK(!Level.Throng->FinishAgentLink(Agent) && Warned("link"));
    CHECK(Level.Throng->SpawnAgent({std::nan(""), 0, 0}, {}).Id == 0 && Warned("NaN"));
    FThrongAgentInfo Info;
    CHECK(Level.Throng->RemoveAgent(Agent) && !Level.Throng->GetAgentInfo(Agent, Info));
    CHECK(!Level.Throng->RemoveAgent({}) && Warned("names no agent"));
}

TEST(people_make_way_for_the_player)
{
    for (const bool bAvoidPlayers : {true, false})
    {
        FTestLevel Level;
        Level.Settings->bAvoidPlayers = bAvoidPlayers;
        APlayerController* Controller = Level.Place<APlayerController>();
        APawn* Player = Controller->TestPawn = Level.Place<ACapsulePawn>({0, -500, 96});
        Level.World->TestPlayers = {Controller, Level.Place<APlayerController>(), nullptr};
        const UThrongAgentComponent* Bystander = Level.PlaceAgent({10, 0, 0});
        double Closest = 1e9;
        Level.PlayUntil([&] {
            Player->GetMovementComponent()->AddInputVector({0, 0.25, 0});
            Closest = std::min(Closest, FVector::Dist2D(Player->GetActorLocation(), Bystander->GetInfo().Location));
            return Player->GetActorLocation().Y > 300;
        });
        CHECK(bAvoidPlayers ? Closest > 42.0 + 18.0 : Closest < 15.0);
    }
}
}  // namespace AgentTests
