// Regions, attractors, obstacles and links.

#include "Components/SplineComponent.h"
#include "Level.h"
#include "ThrongLinkComponent.h"

namespace PlaceTests
{
TEST(a_regions_spots_follow_its_transform_and_its_spline)
{
    FTestLevel Level;
    AThrongRegion* Actor = Level.Place<AThrongRegion>({1000, 2000, 0}, 30.0);
    UThrongRegionComponent* Region = Actor->Region;
    Region->Extent = FVector2D(400.0, 50.0);
    Region->SpotCount = 2;
    Level.Play();
    REQUIRE(Region->GetSpots().Num() == 2);
    const FVector Apart = Region->GetSpots()[0] - Region->GetSpots()[1];
    CHECK_NEAR(Apart.Y / Apart.X, std::tan(M_PI / 6), 0.03);

    Region->bUseSpline = true;
    Region->SpotCount = 1;
    Region->ApplyChanges();
    Level.Play();
    CHECK(Warned("no spline") && Region->GetSpots().Num() == 2);
    Level.Add<USplineComponent>(Actor)->TestPoints = {{0, 0, 0}, {900, 0, 0}, {0, 600, 0}};
    Actor->SetActorLocationAndRotation({-1000, 0, 0}, FRotator::ZeroRotator);
    Level.Play();
    CHECK_AT(Region->GetSpots()[0], -700.0, 200.0, 0.0, 15.0);
}

TEST(needs_and_interests_find_regions_by_name)
{
    FTestLevel Level;
    const auto PlaceRegion = [&Level](const FVector& Location, FName Function)
    {
        UThrongRegionComponent* Region = Level.Place<AThrongRegion>(Location)->Region;
        Region->Extent = FVector2D(200.0, 200.0);
        Region->SpotCount = 3;
        Region->Functions.Add(Function, 5.0f);
        return Region;
    };
    PlaceRegion({0, -400, 0}, TEXT("Chess"));
    PlaceRegion({0, 700, 0}, TEXT("Music"))->Seats.Add({100, 50, 0});
    const UThrongRegionComponent* Cafe = PlaceRegion({600, 0, 0}, TEXT("food"));
    UThrongAgentComponent* Agent = Level.PlaceAgent({0, 0, 0});
    Agent->Person.Goal.Kind = EThrongGoalKind::Preference;
    Agent->Person.Character.Interests.Add(TEXT("Music"), 3.0f);
    CHECK(Level.PlayUntil(EThrongEventKind::Arrived));
    CHECK_AT(Agent->GetInfo().Location, 100.0, 750.0, 0.0, 21.0);

    FThrongNeed Hunger;
    Hunger.TimeToEmpty = 5.0f;
    Agent->Person.Character.Needs.Add(Hunger);
    Agent->ApplyChanges();
    CHECK(Level.PlayUntil(EThrongEventKind::NeedStarted) && Level.Events.back().Subject == Cafe);
}

TEST(people_stand_in_an_attractors_line_and_face_what_the_level_says)
{
    FTestLevel Level;
    AThrongAttractor* Kiosk = Level.Place<AThrongAttractor>({600, 0, 0});
    Kiosk->Attractor->Kind = TEXT("Kiosk");
    Kiosk->Attractor->Capacity = 1;
    Kiosk->Attractor->MinStay = Kiosk->Attractor->MaxStay = 60.0f;
    Kiosk->Attractor->Line = {FVector(0, 300, 0), FVector(0, 900, 0)};
    Kiosk->Attractor->Face = Level.Place<AThrongRegion>({600, -2000, 0});
    UThrongAgentComponent* First = Level.PlaceAgent({400, 0, 0});
    UThrongAgentComponent* Second = Level.PlaceAgent({0, 300, 0});
    First->Person.Desires.Add(TEXT("Kiosk"), 1.0f);
    Second->Person.Desires.Add(TEXT("Kiosk"), 1.0f);
    Level.Play(10.0f);

    CHECK(First->GetInfo().Activity == EThrongActivity::Visiting && First->GetInfo().ActivitySubject == TEXT("Kiosk"));
    CHECK(Second->GetInfo().Activity == EThrongActivity::Queueing && !Second->GetInfo().bSeated);
    REQUIRE(Kiosk->Attractor->GetQueue().Num() == 1);
    CHECK_AT(Kiosk->Attractor->GetQueue()[0], 600.0, 300.0, 0.0, 1.0);
    CHECK_NEAR(First->GetInfo().Rotation.Yaw, -90.0, 5.0);
    CHECK(First->TurnTowards({9000, 0, 0}));
    Level.Play(2.0f);
    CHECK_NEAR(First->GetInfo().Rotation.Yaw, 0.0, 5.0);
}

TEST(visitors_take_the_spots_of_an_attractors_region)
{
    FTestLevel Level;
    AThrongAttractor* Shop = Level.Place<AThrongAttractor>({600, 0, 0});
    Shop->Attractor->Kind = TEXT("Shop");
    Shop->Attractor->MinStay = Shop->Attractor->MaxStay = 2.0f;
    UThrongRegionComponent* Floor = Level.Add<UThrongRegionComponent>(Shop);
    Floor->TestRelative = FTransform(FRotator::ZeroRotator, {0, 700, 0});
    Floor->SpotCount = 1;
    Level.Place<AThrongAttractor>({-200, 0, 0});
    std::vector<EThrongEventKind> Heard;
    Shop->Attractor->OnVisit.TestListen([&](const FThrongEvent& Event) { Heard.push_back(Event.Kind); });
    UThrongAgentComponent* Agent = Level.PlaceAgent({0, 0, 0});
    Agent->Person.Desires.Add(TEXT("Shop"), 1.0f);

    CHECK(Level.PlayUntil(EThrongEventKind::VisitStarted) && Shop->Attractor->GetVisitorCount() == 1);
    CHECK_AT(Agent->GetInfo().Location, 600.0, 700.0, 0.0, 40.0);
    CHECK(Agent->GetInfo().Attractor == Shop->Attractor.Get());
    Level.Play(3);
    CHECK(Heard == std::vector{EThrongEventKind::VisitStarted, EThrongEventKind::VisitEnded});
}

TEST(an_attractor_on_an_agent_moves_with_it)
{
    FTestLevel Level;
    UThrongAgentComponent* Celebrity = Level.PlaceAgent({0, 0, 0}, GoalAt({0, 1200, 0}));
    const UThrongAttractorComponent* Fame = Level.Add<UThrongAttractorComponent>(Celebrity->GetOwner());
    UThrongAgentComponent* Fan = Level.PlaceAgent({1500, 0, 0});
    Fan->Person.Desires.Add(TEXT("Sight"), 1.0f);
    CHECK(Level.PlayUntil(EThrongEventKind::VisitStarted));
    CHECK_AT(Fan->GetInfo().Location, 0.0, 1200.0, 0.0, 300.0);

    // Without its carrier it stays where it is.
    Celebrity->DestroyComponent();
    Level.Play(0.1);
    CHECK(Level.Native().attractor(throng::AttractorId(Fame->GetNativeId())).def().ok());
}

TEST(a_door_turns_scales_and_opens)
{
    FTestLevel Level;
    AThrongObstacle* Door = Level.Place<AThrongObstacle>({0, 0, 100}, 45.0);
    Door->Obstacle->Extent = FVector(300.0, 10.0, 120.0);
    const auto Detour = [&Level](double X, double Y) { return Level.PathLength({X, Y, 0}, {-X, -Y, 0}) > 750.0; };
    Level.Play();
    CHECK(Detour(200, -200) && !Detour(260, 260));

    Door->SetActorLocationAndRotation({0, 0, 100}, {0, -45, 0});
    Level.Play(1);
    CHECK(Detour(200, 200) && !Detour(260, -260));
    Door->Obstacle->SetOpen(true);
    CHECK(!Detour(200, 200));
    Door->Obstacle->SetOpen(false);
    Door->Obstacle->TestRelative = FTransform({0, -45, 0}, {0, 0, 100}, {0.1, 1, 1});
    Level.Play(0.1);
    CHECK(!Detour(200, 200));

    Door->Destroy();
    CHECK_NEAR(Level.PathLength({200, 200, 0}, {-200, -200, 0}), std::hypot(400, 400), 0.1);
}

TEST(a_link_leads_over_a_wall_and_waits_to_be_finished)
{
    FTestLevel Level;
    Level.Place<AThrongObstacle>({0, 300, 0})->Obstacle->Extent = FVector(6000.0, 20.0, 100.0);
    AThrongLink* Ladder = Level.Place<AThrongLink>({900, 150, 0}, 90.0);
    Ladder->Link->bWaitForFinish = true;
    int32 Crossings = 0;
    Ladder->Link->OnCrossing.TestListen([&](const FThrongEvent&) { Crossings++; });
    Level.Play();
    Ladder->SetActorLocation({200, 150, 0});
    UThrongAgentComponent* Agent = Level.PlaceAgent<ACapsulePawn>({200, 0, 96}, GoalAt({200, 800, 0}));
    Agent->Drive = EThrongDrive::MovementInput;
    CHECK(Level.PlayUntil(EThrongEventKind::LinkStarted));
    Level.Play(5);
    CHECK(Crossings == 1 && Agent->GetInfo().State == EThrongAgentState::OnLink);
    CHECK_AT(Agent->GetInfo().LinkExit, 200.0, 450.0, 0.0, 40.0);
    CHECK(Agent->FinishLink() && Level.PlayUntil(EThrongEventKind::Arrived) && Crossings == 2);
    CHECK_AT(Agent->GetOwner()->GetActorLocation(), 200.0, 800.0, 96.0, 30.0);
}

TEST(a_goal_that_streams_in_late_or_again_is_found)
{
    FTestLevel Level;
    AProp* Exit = Level.Place<AProp>({0, 3000, 0});
    Level.Add<UThrongRegionComponent>(Exit);
    const UThrongAgentComponent* Agent = Level.PlaceAgent({0, 0, 0});
    Level.Play();
    const auto StreamIn = [Exit] { Exit->TestInitialize(), Exit->TestBeginPlay(); };
    Exit->TestLeavePlay(EEndPlayReason::RemovedFromWorld);
    const UThrongAgentComponent* Late = Level.PlaceAgent({300, 0, 0}, GoalAt(Exit));
    Level.Play(1);
    CHECK(Warned("Throng Region that is in the simulation") && Late->GetInfo().State == EThrongAgentState::Idle);
    for (int32 Time = 0; Time < 2; Time++)
    {
        StreamIn();
        Level.Play(1);
        CHECK(Late->GetInfo().State == EThrongAgentState::Moving && Agent->GetInfo().State == EThrongAgentState::Idle);
        Exit->TestLeavePlay(EEndPlayReason::RemovedFromWorld);
        Level.Play(1);
        CHECK(Late->GetInfo().State == EThrongAgentState::Idle);
    }
}
}  // namespace PlaceTests
