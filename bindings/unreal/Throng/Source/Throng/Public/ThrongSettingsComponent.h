#pragma once

#include "CoreMinimal.h"
#include "ThrongComponent.h"
#include "ThrongSettingsComponent.generated.h"

UENUM(BlueprintType)
enum class EThrongGroundSource : uint8
{
    /** The level's RecastNavMesh, as it is when the simulation starts. */
    NavMesh,
    /** A rectangle about this component. */
    Flat,
};

/** A level's settings. Without this component the defaults apply. A change restarts the simulation. */
UCLASS(ClassGroup = Throng, meta = (BlueprintSpawnableComponent, DisplayName = "Throng Settings"))
class THRONG_API UThrongSettingsComponent : public UThrongComponent
{
    GENERATED_BODY()

public:
    UThrongSettingsComponent();

    UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "Throng")
    EThrongGroundSource Ground = EThrongGroundSource::NavMesh;

    /** Half the size of flat ground. */
    UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "Throng",
              meta = (EditCondition = "Ground == EThrongGroundSource::Flat"))
    FVector2D Extent = FVector2D(5000.0, 5000.0);

    /** Which RecastNavMesh, where there are several. None takes the default one. */
    UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "Throng",
              meta = (EditCondition = "Ground == EThrongGroundSource::NavMesh"))
    TObjectPtr<AActor> NavMesh = nullptr;

    /** Added to the NavMesh's heights, which lie up to a cell's height above the floor. */
    UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "Throng",
              meta = (EditCondition = "Ground == EThrongGroundSource::NavMesh", ForceUnits = "cm"))
    float HeightOffset = 0.0f;

    /** Agents use the NavMesh's links, such as those of Nav Link Proxies. */
    UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "Throng",
              meta = (EditCondition = "Ground == EThrongGroundSource::NavMesh"))
    bool bUseNavLinks = true;

    /** Each player's pawn gets a Throng Obstacle, unless it has that or a Throng Agent. */
    UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "Throng")
    bool bAvoidPlayers = true;

    /** Seeds every random choice. */
    UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "Throng")
    int32 Seed = 1;

    /** Threads that share a step: 1 starts none, and 0 takes one per core. Results do not depend on it. */
    UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "Throng", meta = (ClampMin = "0", ClampMax = "256"))
    int32 Threads = 1;

    /** The step runs beside the rest of the frame, and agents show a frame later. A call to Throng waits for it. */
    UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "Throng")
    bool bOverlapStep = false;

    /** Steps per second. Positions are interpolated between them. */
    UPROPERTY(EditAnywhere, BlueprintReadWrite, AdvancedDisplay, Category = "Throng",
              meta = (ClampMin = "10", ClampMax = "240"))
    int32 StepRate = 30;

    /** Weigh attractors and groups exactly as the paper does: no regard to the walk, no memory, no lines. */
    UPROPERTY(EditAnywhere, BlueprintReadWrite, AdvancedDisplay, Category = "Throng")
    bool bLiteralInfluence = false;

    /** Choose regions exactly as the paper does: strict priorities, no regard to walk or deadline, no lines. */
    UPROPERTY(EditAnywhere, BlueprintReadWrite, AdvancedDisplay, Category = "Throng")
    bool bLiteralPreference = false;

    /** NavMesh edges nearer than this are joined. Raise it if Throng.Draw shows a wall across open floor. */
    UPROPERTY(EditAnywhere, BlueprintReadWrite, AdvancedDisplay, Category = "Throng",
              meta = (ClampMin = "0.1", ClampMax = "50", ForceUnits = "cm"))
    float WeldDistance = 1.0f;

    /** The largest difference in height across which they are joined. */
    UPROPERTY(EditAnywhere, BlueprintReadWrite, AdvancedDisplay, Category = "Throng",
              meta = (ClampMin = "0", ClampMax = "200", ForceUnits = "cm"))
    float StepHeight = 45.0f;

    virtual TArray<FVector> GetOutline() const override;

protected:
    virtual FString Apply(FThrongSession& Session) override;
};
