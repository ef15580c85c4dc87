package dev.loopmonitor.loop.request;

import java.util.List;
import java.util.function.BiConsumer;

import dev.loopmonitor.loop.internal.recording.RequestRecord;
import dev.loopmonitor.loop.internal.recording.StallMark;
import dev.loopmonitor.loop.internal.recording.Waits;
import dev.loopmonitor.loop.internal.request.RequestMono;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/**
 * One request that is being followed. Any thread may call it, and it never blocks.
 *
 * @since 0.2.0
 */
public final class FollowedRequest {

	private final RequestMono handling;

	FollowedRequest(RequestMono handling) {
		this.handling = handling;
	}

	/** Returns what to subscribe to, in place of the request's own handling. */
	public Mono<Void> handling() {
		return this.handling;
	}

	/**
	 * Gives the tags for the request's span: the longest stall that it has caused so far,
	 * and how long it has waited at most for those of others. Most requests have none.
	 */
	public void tag(BiConsumer<String, String> tags) {
		RequestRecord request = this.handling.request();
		List<StallMark> caused = request.caused();
		if (!caused.isEmpty()) {
			tagStall(caused, tags);
		}
		Waits.Wait latest = request.waits().latest();
		if (latest != null) {
			tagDelay(latest, caused, tags);
		}
	}

	private static void tagStall(List<StallMark> caused, BiConsumer<String, String> tags) {
		StallMark.Finding worst = null;
		long longest = 0;
		for (StallMark stall : caused) {
			StallMark.Finding finding = stall.finding();
			long length = stall.length();
			if (finding != null && length > longest && stall.isStall()) {
				worst = finding;
				longest = length;
			}
		}
		if (worst != null) {
			tags.accept("loopmonitor.stall.seconds", seconds(longest));
			tags.accept("loopmonitor.stall.cause", worst.cause());
			tagIfKnown(tags, "loopmonitor.stall.culprit", worst.culprit());
			tagIfKnown(tags, "loopmonitor.stall.frame", worst.frame());
		}
	}

	private static void tagDelay(Waits.Wait latest, List<StallMark> caused, BiConsumer<String, String> tags) {
		Waits.Wait longest = null;
		long nanos = 0;
		for (Waits.Wait wait = latest; wait != null; wait = wait.earlier()) {
			if (!caused.contains(wait.stall())) {
				nanos += wait.nanos();
				longest = (longest == null || wait.nanos() > longest.nanos()) ? wait : longest;
			}
		}
		if (longest != null) {
			StallMark.Finding finding = longest.stall().finding();
			tags.accept("loopmonitor.delay.seconds", seconds(nanos));
			tagIfKnown(tags, "loopmonitor.delay.cause", (finding != null) ? finding.cause() : null);
			tagIfKnown(tags, "loopmonitor.delay.culprit", (finding != null) ? finding.culprit() : null);
		}
	}

	private static void tagIfKnown(BiConsumer<String, String> tags, String key, @Nullable String value) {
		if (value != null) {
			tags.accept(key, value);
		}
	}

	/** Rounds up to a millisecond, so that a bound stays one. */
	private static String seconds(long nanos) {
		return Double.toString(Math.ceil(nanos / 1e6) / 1e3);
	}

}
