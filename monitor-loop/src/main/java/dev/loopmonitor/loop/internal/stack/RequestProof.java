package dev.loopmonitor.loop.internal.stack;

import java.util.List;

/**
 * What a stack shows of the request that its thread had taken up.
 *
 * @param ownSites the sites that work for that request
 * @param allOwn whether all the code that the request started does
 */
public record RequestProof(List<Site> ownSites, boolean allOwn) {
}
