package dev.loopmonitor.loop.internal.registry;

/**
 * One live loop, and where its figures go.
 *
 * @param group its group
 * @param slot its place in the group
 * @param source the loop
 */
public record Arrival(WatchedGroup group, LoopSlot slot, WatchedLoop source) {
}
