package dev.loopmonitor.hastur;

import java.util.Map;

import org.jspecify.annotations.Nullable;

/**
 * Takes messages in place of UDP, so that a test can assert on them. The client's sender
 * thread calls it, one message at a time: call {@link Hastur#flush()} before looking.
 */
@FunctionalInterface
public interface HasturDelivery {

	/**
	 * Takes one message. What this throws is counted, and ends nothing.
	 * @param message the JSON object as maps and lists, without {@code client_pkt}; the
	 * hook may keep it
	 */
	void deliver(Map<String, @Nullable Object> message) throws Exception;

}
