#pragma once

#include "CoreMinimal.h"
#include "ThrongComponent.h"
#include "ThrongPerson.h"
#include "ThrongReports.h"
#include "ThrongAgentComponent.generated.h"

/** How an agent and its actor keep together. */
UENUM(BlueprintType)
enum class EThrongDrive : uint8
{
    /** The agent sets the actor's location, rotation and velocity. A pawn's movement component is switched off. */
    MoveActor,
    /** The agent gives a pawn movement input, and follows it. The pawn keeps its own collision and floor. */
    MovementInput,
    /** You move the actor, as by root motion, and the agent follows it. Get Info gives the velocity to aim for. */
    Manual,
};

/** Makes its actor an agent. The actor's feet are its location, or the bottom of its root if that is a capsule. */
UCLASS(ClassGroup = Throng, meta = (BlueprintSpawnableComponent, DisplayName = "Throng Agent"))
class THRONG_API UThrongAgentComponent : public UThrongComponent
{
    GENERATED_BODY()

public:
    UThrongAgentComponent();

    /** Applying it also resets the desires that visits have used up. */
    UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "Throng")
    FThrongPerson Person;

    UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "Throng")
    EThrongDrive Drive = EThrongDrive::MoveActor;

    /** Lifts the actor above the ground. */
    UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "Throng", meta = (ForceUnits = "cm"))
    float BaseOffset = 0.0f;

    /** When the agent leaves at its goal. Otherwise the actor stays, and Apply Changes makes it an agent again. */
    UPROPERTY(EditAnywhere, BlueprintReadWrite, Category = "Throng")
    bool bDestroyActorOnLeaving = true;

    UPROPERTY(BlueprintAssignable, Category = "Throng")
    FThrongEventSignature OnArrived;

    /** Everything that happens to this agent, arriving too. */
    UPROPERTY(BlueprintAssignable, Category = "Throng")
    FThrongEventSignature OnAgentEvent;

    /** Like the next three, it may be called before the simulation runs, and every frame with the same goal. */
    UFUNCTION(BlueprintCallable, Category = "Throng")
    bool SetGoal(const FThrongGoal& Goal);

    UFUNCTION(BlueprintCallable, Category = "Throng")
    bool MoveToLocation(FVector Location);

    /** To a place in the actor's Throng Region. Without one, it follows the actor. */
    UFUNCTION(BlueprintCallable, Category = "Throng")
    bool MoveToActor(AActor* Target);

    UFUNCTION(BlueprintCallable, Category = "Throng")
    bool ClearGoal();

    /** Stops it where it is, as for a conversation, or lets it go on. */
    UFUNCTION(BlueprintCallable, Category = "Throng")
    void SetPaused(bool bPaused);

    /** Adds a velocity, up to 5,000 cm/s, that dies away. Walls and bodies stop it. */
    UFUNCTION(BlueprintCallable, Category = "Throng")
    bool KnockBack(FVector Velocity);

    /** Turns it where it stands or sits, until it next sets out. */
    UFUNCTION(BlueprintCallable, Category = "Throng")
    bool TurnTowards(FVector Location);

    /** Ends its crossing of a link that waits for this call. */
    UFUNCTION(BlueprintCallable, Category = "Throng")
    bool FinishLink();

    UFUNCTION(BlueprintPure, Category = "Throng")
    FThrongAgentInfo GetInfo() const;

    UFUNCTION(BlueprintPure, Category = "Throng")
    FThrongAgentHandle GetHandle() const;

protected:
    virtual FString Apply(FThrongSession& Session) override;
    virtual void Withdraw(FThrongSession& Session) override;
    virtual uint64 Remember() const override;
    virtual void Recall(uint64 Memory) override;
    virtual void OnMissingFromSave(FThrongSession& Session) override;
    virtual void OnSimulationEnded() override;
    virtual void BeforeStep(FThrongSession& Session, float DeltaTime) override;
    virtual void AfterStep(FThrongSession& Session) override;

private:
    friend class UThrongSubsystem;

    /** Takes over an agent that already exists. */
    void Adopt(FThrongSession& Session, uint64 AgentId);
    /** Puts the actor where its agent is, whatever its Drive. */
    void GoToAgent(FThrongSession& Session);
    void Notify(FThrongSession& Session, const FThrongEvent& Event);
    FString SendGoal(FThrongSession& Session);
    FVector GetFeet() const;
    void HoldMovement(bool bHold);

    /** Where the actor was last put. If it is elsewhere, somebody else has moved it. */
    FVector PlacedAt = FVector::ZeroVector;
    /** Where the goal's actor was when the goal was sent, if that is neither a region nor an agent. */
    TOptional<FVector> ChasedAt;
    /** The group that Person named. A spawner or the native world may have put the agent in others. */
    uint64 JoinedGroup = 0;
    bool bWantsPause = false;
    bool bHoldsMovement = false;
    /** The actor was made for the agent, and so ends with the simulation. */
    bool bWasAdopted = false;
};
