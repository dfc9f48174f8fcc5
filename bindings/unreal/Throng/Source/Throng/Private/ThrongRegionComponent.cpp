#include "ThrongRegionComponent.h"

#include "Components/SplineComponent.h"
#include "ThrongSession.h"

UThrongRegionComponent::UThrongRegionComponent()
{
    Stage = EThrongStage::Region;
    bAppliesMoves = true;
}

TArray<FVector> UThrongRegionComponent::GetOutline() const
{
    if (!bUseSpline)
    {
        return GetRectangle(Extent);
    }
    TArray<FVector> Corners;
    if (const USplineComponent* Spline = FThrongSession::ComponentOf<USplineComponent>(GetOwner()))
    {
        for (int32 Index = 0; Index < Spline->GetNumberOfSplinePoints(); Index++)
        {
            Corners.Add(Spline->GetLocationAtSplinePoint(Index, ESplineCoordinateSpace::World));
        }
    }
    return Corners;
}

FString UThrongRegionComponent::Apply(FThrongSession& Session)
{
    throng::RegionDef Def;
    for (const FVector& Corner : GetOutline())
    {
        Def.corners.push_back(Session.Frame.ToCorner(Corner));
    }
    if (Def.corners.size() < 3)
    {
        return TEXT("Use Spline is on, but the actor has no spline with 3 or more points");
    }
    for (const FVector& Seat : Seats)
    {
        Def.seats.push_back(Session.Frame.ToCorner(GetComponentTransform().TransformPosition(Seat)));
    }
    for (const float Yaw : SeatYaws)
    {
        Def.seat_headings.push_back(ThrongUnits::ToHeading(GetComponentRotation().Yaw + Yaw));
    }
    for (const FVector& Corner : Line)
    {
        Def.line.push_back(Session.Frame.ToCorner(GetComponentTransform().TransformPosition(Corner)));
    }
    for (const auto& Function : Functions)
    {
        Def.functions.push_back({Session.NumberOf(Function.Key), Function.Value});
    }
    Def.height = Session.Frame.ToPoint(GetComponentLocation()).z;
    Def.spot_count = static_cast<uint32>(FMath::Max(SpotCount, 0));
    Def.needs_only = bNeedsOnly;
    Def.orientation = Session.ToOrientation(Face);
    Def.cost = Cost;
    Def.density = Density;
    Def.clearance = ThrongUnits::ToMeters(Clearance);
    return Session.AddOrSet(NativeId, &throng::World::region, Def);
}

void UThrongRegionComponent::Withdraw(FThrongSession& Session)
{
    Session.Remove<throng::RegionId>(NativeId);
}

TArray<FVector> UThrongRegionComponent::GetSpots() const
{
    TArray<FVector> Locations;
    if (FThrongSession* Session = GetSession())
    {
        for (const throng::Spot& Spot : *Session->World().region(throng::RegionId(NativeId)).spots())
        {
            Locations.Add(Session->Frame.ToLocation(Spot.position));
        }
    }
    return Locations;
}
