package dev.loopmonitor.hastur;

import org.jspecify.annotations.Nullable;

/**
 * What has gone wrong since a client was built. UDP has no receipts, so a datagram that
 * was sent and never arrived is not here.
 *
 * @param dropped messages that found the queue full or closed
 * @param unsent messages that could not be encoded or sent
 * @param errors scheduled tasks that threw, and faults of the sender thread itself
 * @param lastFailure why the latest unsent message was not sent, or null if there is none
 */
public record HasturLosses(long dropped, long unsent, long errors, @Nullable String lastFailure) {
}
