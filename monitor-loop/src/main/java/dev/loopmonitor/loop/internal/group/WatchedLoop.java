package dev.loopmonitor.loop.internal.group;

/**
 * One live loop, and where its figures go.
 *
 * @param group its group
 * @param slot its place in the group
 * @param source the loop
 */
public record WatchedLoop(WatchedGroup group, LoopSlot slot, LoopSource source) {
}
