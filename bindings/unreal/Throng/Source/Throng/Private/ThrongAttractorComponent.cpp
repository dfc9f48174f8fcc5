#include "ThrongAttractorComponent.h"

#include "ThrongAgentComponent.h"
#include "ThrongRegionComponent.h"
#include "ThrongSession.h"

UThrongAttractorComponent::UThrongAttractorComponent()
{
    Stage = EThrongStage::Attractor;
}

TArray<FVector> UThrongAttractorComponent::GetOutline() const
{
    return GetCircle(Strength < 0.0f ? -Strength * Range : 50.0f);
}

FString UThrongAttractorComponent::Apply(FThrongSession& Session)
{
    throng::AttractorDef Def;
    Def.kind = Session.NumberOf(Kind);
    Def.position = Session.Frame.ToPoint(GetComponentLocation());
    Def.capacity = static_cast<uint32>(FMath::Max(Capacity, 0));
    Def.min_stay = MinStay;
    Def.max_stay = MaxStay;
    Def.strength = Strength;
    Def.range = ThrongUnits::ToMeters(Range);
    Def.orientation = Session.ToOrientation(Face);
    for (const FVector& Corner : Line)
    {
        Def.line.push_back(Session.Frame.ToCorner(GetComponentTransform().TransformPosition(Corner)));
    }

    CarrierId = FindCarrier();
    Def.carrier = throng::AgentId(CarrierId);
    // The library moves a carried attractor by itself.
    bAppliesMoves = CarrierId == 0;
    UThrongRegionComponent* Region = FThrongSession::ComponentOf<UThrongRegionComponent>(GetOwner());
    if (CarrierId == 0 && Region && Region->SpotCount > 0)
    {
        const throng::Result<uint64> Id = Session.Resolve(Region, GetOwner(), TEXT("its owner"), TEXT("Throng Region"));
        if (!Id)
        {
            return FThrongSession::ProblemOf(Id);
        }
        Def.region = throng::RegionId(*Id);
    }
    return Session.AddOrSet(NativeId, &throng::World::attractor, Def);
}

uint64 UThrongAttractorComponent::FindCarrier() const
{
    const UThrongAgentComponent* Agent = FThrongSession::ComponentOf<UThrongAgentComponent>(GetOwner());
    return Agent ? Agent->GetNativeId() : 0;
}

void UThrongAttractorComponent::BeforeStep(FThrongSession&, float)
{
    if (FindCarrier() != CarrierId)
    {
        ApplyChanges();
    }
}

void UThrongAttractorComponent::Withdraw(FThrongSession& Session)
{
    Session.Remove<throng::AttractorId>(NativeId);
}

TArray<FVector> UThrongAttractorComponent::GetQueue() const
{
    TArray<FVector> Locations;
    if (FThrongSession* Session = GetSession())
    {
        for (const throng::Vec3& Place : *Session->World().attractor(throng::AttractorId(NativeId)).line())
        {
            Locations.Add(Session->Frame.ToLocation(Place));
        }
    }
    return Locations;
}

int32 UThrongAttractorComponent::GetVisitorCount() const
{
    FThrongSession* Session = GetSession();
    const throng::AttractorId Id(NativeId);
    return Session ? static_cast<int32>(Session->World().attractor(Id).attendance()->visitors) : 0;
}
