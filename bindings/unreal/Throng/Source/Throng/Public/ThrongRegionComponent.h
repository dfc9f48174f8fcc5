#pragma once

#include "CoreMinimal.h"
#include "ThrongComponent.h"
#include "ThrongRegionComponent.generated.h"

/** An area to spawn in, walk to, stand in, or make routes shun or seek. It lies on the floor nearest to its height. */
UCLASS(ClassGroup = Throng, meta = (BlueprintSpawnableComponent, DisplayName = "Throng Region"))
class THRONG_API UThrongRegionComponent : public UThrongComponent
{
    GENERATED_BODY()

public:
    UThrongRegionComponent();

    /** Half its size, before scaling. */
    UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "Throng", meta = (EditCondition = "!bUseSpline"))
    FVector2D Extent = FVector2D(500.0, 500.0);

    /** Its corners are the points of the actor's spline, joined by straight lines. */
    UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "Throng")
    bool bUseSpline = false;

    /** Evenly spread places to stand, which agents reserve. With none, they pick random places. */
    UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "Throng", meta = (ClampMin = "0", ClampMax = "1000000"))
    int32 SpotCount = 0;

    /** What it offers to interests and needs: weights from 0 to 5, by any names. That takes spots. */
    UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "Throng")
    TMap<FName, float> Functions;

    /** People come only to see to a need, as to toilets. */
    UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "Throng")
    bool bNeedsOnly = false;

    /** What people face here, such as a stage. Without it: what they came for. */
    UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "Throng")
    TObjectPtr<AActor> Face = nullptr;

    /** What walking here costs a route. Other ground costs 1. */
    UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "Throng", meta = (ClampMin = "0.1", ClampMax = "1000"))
    float Cost = 1.0f;

    /** How crowded it is meant to be. A high one draws extraverts. */
    UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "Throng", meta = (ClampMin = "0", ClampMax = "1"))
    float Density = 0.6f;

    /** The least distance from a spot to a wall. */
    UPROPERTY(EditAnywhere, BlueprintReadWrite, AdvancedDisplay, Category = "Throng",
              meta = (ClampMin = "0", ClampMax = "500", ForceUnits = "cm"))
    float Clearance = 30.0f;

    /** Relative to this component. Whoever takes a spot goes to the free seat nearest to it. */
    UPROPERTY(EditAnywhere, BlueprintReadWrite, AdvancedDisplay, Category = "Throng")
    TArray<FVector> Seats;

    /** None, or one for each seat: degrees of yaw, relative to this component. */
    UPROPERTY(EditAnywhere, BlueprintReadWrite, AdvancedDisplay, Category = "Throng")
    TArray<float> SeatYaws;

    /** Where people wait when it is full, from the head, relative to this component. Empty: by its door. */
    UPROPERTY(EditAnywhere, BlueprintReadWrite, AdvancedDisplay, Category = "Throng")
    TArray<FVector> Line;

    /** In world space. */
    UFUNCTION(BlueprintCallable, Category = "Throng")
    TArray<FVector> GetSpots() const;

    virtual TArray<FVector> GetOutline() const override;

protected:
    virtual FString Apply(FThrongSession& Session) override;
    virtual void Withdraw(FThrongSession& Session) override;
};
