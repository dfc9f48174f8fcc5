#pragma once

#include "CoreMinimal.h"
#include "ThrongComponent.h"
#include "ThrongReports.h"
#include "ThrongAttractorComponent.generated.h"

/**
 * A place that agents visit by desire. If its actor has a Throng Agent, it moves with that agent. Otherwise visitors
 * stand on the spots of the actor's Throng Region, or round it if there are none.
 */
UCLASS(ClassGroup = Throng, meta = (BlueprintSpawnableComponent, DisplayName = "Throng Attractor"))
class THRONG_API UThrongAttractorComponent : public UThrongComponent
{
    GENERATED_BODY()

public:
    UThrongAttractorComponent();

    /** Any name. Agents list it among their desires. */
    UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "Throng")
    FName Kind = TEXT("Sight");

    /** Most visitors at once, counting those on their way. */
    UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "Throng", meta = (ClampMin = "0", ClampMax = "1000000"))
    int32 Capacity = 10;

    UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "Throng", meta = (ClampMin = "0", ForceUnits = "s"))
    float MinStay = 10.0f;

    UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "Throng", meta = (ClampMin = "0", ForceUnits = "s"))
    float MaxStay = 30.0f;

    /** The factor on its draw. Below 0 nobody visits it, and agents keep away. */
    UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "Throng", meta = (ClampMin = "-1", ClampMax = "100"))
    float Strength = 1.0f;

    /** How far agents keep away at a strength of -1. */
    UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "Throng",
              meta = (ClampMin = "10", ClampMax = "10000", ForceUnits = "cm"))
    float Range = 600.0f;

    /** What its visitors face. Without it: what its region says, or else this component. */
    UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "Throng")
    TObjectPtr<AActor> Face = nullptr;

    /** Where people wait when it is full, from the head, relative to this component. Empty: it finds a way. */
    UPROPERTY(EditAnywhere, BlueprintReadWrite, AdvancedDisplay, Category = "Throng")
    TArray<FVector> Line;

    /** A visit started or ended. */
    UPROPERTY(BlueprintAssignable, Category = "Throng")
    FThrongEventSignature OnVisit;

    /** Those who are staying there now. */
    UFUNCTION(BlueprintPure, Category = "Throng")
    int32 GetVisitorCount() const;

    /** Where those stand who are in its line, from its head, in world space. */
    UFUNCTION(BlueprintCallable, Category = "Throng")
    TArray<FVector> GetQueue() const;

    virtual TArray<FVector> GetOutline() const override;

protected:
    virtual FString Apply(FThrongSession& Session) override;
    virtual void Withdraw(FThrongSession& Session) override;
    virtual void BeforeStep(FThrongSession& Session, float DeltaTime) override;

private:
    /** The id of its actor's agent, or 0. */
    uint64 FindCarrier() const;

    uint64 CarrierId = 0;
};
