package dev.loopmonitor.loop.internal.classify;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;

import dev.loopmonitor.loop.internal.recording.RequestRecord;
import dev.loopmonitor.loop.internal.stack.Blame;
import dev.loopmonitor.loop.internal.stack.Sample;
import dev.loopmonitor.loop.internal.stack.Site;
import dev.loopmonitor.loop.internal.stack.Trace;
import dev.loopmonitor.loop.source.TraceIds;
import org.jspecify.annotations.Nullable;

/**
 * Which request a stall belongs to. Each answer needs more than half of the samples'
 * weight.
 *
 * @param route the route for which the blamed code worked
 * @param triggeredBy the route of the request that started the code, if it is not proven
 * that the code worked for it
 * @param trace the guilty request's span
 * @param guilty the requests for which the blamed code is proven to have worked
 * @param awaitsRoute whether a request in it has yet to be given a handler
 */
public record RequestVerdict(@Nullable String route, @Nullable String triggeredBy, @Nullable TraceIds trace,
		List<RequestRecord> guilty, boolean awaitsRoute) {

	public static final RequestVerdict NONE = new RequestVerdict(null, null, null, List.of(), false);

	/** Chance could make fewer samples of many tasks agree. */
	private static final int SAMPLES_FOR_MANY_TASKS = 3;

	public static RequestVerdict of(StallEvidence evidence, Verdict verdict) {
		Blame blame = verdict.blame();
		boolean oneSpan = evidence.kind() == StallKind.SPAN;
		// Without a line, the stacks of one span can still agree on its request.
		if (!verdict.cause().blamesCode() || (blame == null && (!oneSpan || evidence.unsampledNanos() > 0))) {
			return NONE;
		}
		Site site = (blame != null) ? blame.site() : null;
		List<Sample> samples = (blame != null) ? blame.samples() : evidence.samples();
		Function<Trace, @Nullable RequestRecord> owner = at(site, Trace::ownerOf);
		RequestRecord guilty = majority(oneSpan ? samples : evidence.samples(), owner);
		if (!oneSpan && !isUnanimous(evidence.samples(), guilty)) {
			guilty = null;
		}
		String route = (site != null && site.route() != null) ? site.route()
				: majority(samples, at(site, Trace::routeOf));
		String triggeredBy = majority(samples, (trace) -> (trace.request() != null && owner.apply(trace) == null
				&& (site == null || trace.find(site) != null)) ? trace.request().description().route() : null);
		// One span can read several HTTP/2 streams, and each can run the guilty line.
		List<RequestRecord> all = (oneSpan && site != null)
				? samples.stream().map(Sample::trace).map(owner).filter(Objects::nonNull).distinct().toList()
				: Stream.ofNullable(guilty).toList();
		return new RequestVerdict(route, triggeredBy, (guilty != null) ? guilty.description().trace() : null, all,
				guilty != null && route == null && !guilty.hasEnded());
	}

	/** Asks a stack about its own frame of the blamed method, or about all its code. */
	private static <T> Function<Trace, @Nullable T> at(@Nullable Site site,
			BiFunction<Trace, @Nullable Site, @Nullable T> question) {
		return (trace) -> {
			Site own = (site != null) ? trace.find(site) : null;
			return (site == null || own != null) ? question.apply(trace, own) : null;
		};
	}

	private static boolean isUnanimous(List<Sample> samples, @Nullable RequestRecord request) {
		return samples.size() >= SAMPLES_FOR_MANY_TASKS && samples.stream()
			.map((sample) -> sample.trace().request())
			.allMatch((other) -> other == null || other == request);
	}

	private static <T> @Nullable T majority(List<Sample> samples, Function<Trace, @Nullable T> vote) {
		Map<T, Long> weights = new HashMap<>();
		long all = Blame.weight(samples);
		for (Sample sample : samples) {
			T choice = vote.apply(sample.trace());
			if (choice != null && 2 * weights.merge(choice, sample.weight(), Long::sum) > all) {
				return choice;
			}
		}
		return null;
	}

}
