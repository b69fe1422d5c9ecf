namespace Jailed.Engines;

/// <summary>
/// Marks an object that refers to the host's data. Measuring a call's memory counts the object itself and follows
/// only its fields whose declared type is a JavaScript value, or an array or generic collection of them.
/// </summary>
internal interface IHoldsHostData;

/// <summary>Marks an object that many calls share. Measuring a call's memory neither counts it nor looks inside.</summary>
internal interface ISharedBetweenCalls;
