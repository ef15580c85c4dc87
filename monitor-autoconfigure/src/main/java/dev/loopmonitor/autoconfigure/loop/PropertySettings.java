package dev.loopmonitor.autoconfigure.loop;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.LoopMonitorBuilder;
import dev.loopmonitor.loop.report.HistogramOptions;

import org.springframework.boot.context.properties.source.InvalidConfigurationPropertyValueException;

/** Applies the properties to a builder, and names the property that it refuses. */
final class PropertySettings {

	private PropertySettings() {
	}

	static LoopMonitorBuilder builder(LoopMonitorProperties properties, List<String> ownPackages) {
		LoopMonitorBuilder builder = LoopMonitor.builder();
		HistogramOptions timed = apply("interval", properties.getInterval(), HistogramOptions::every);
		if (properties.getBuckets().contains(Duration.ZERO)) {
			throw new InvalidConfigurationPropertyValueException("loopmonitor.buckets", properties.getBuckets(),
					"No span is below a limit of zero. Remove it, or give a duration above zero, as in 1ms.");
		}
		HistogramOptions histogram = apply("buckets", properties.getBuckets(), timed::withBuckets);
		builder.histogram(histogram.withStacked(properties.isStacked()).withCumulative(properties.isCumulative()));
		LoopMonitorProperties.Stall stall = properties.getStall();
		apply("stall.threshold", stall.getThreshold(), builder::stallThreshold);
		apply("stall.application-packages", stall.getApplicationPackages(), (more) -> builder
			.applicationPackages(Stream.concat(ownPackages.stream(), more.stream()).distinct().toList()));
		apply("schedulers.computing-threshold", properties.getSchedulers().getComputingThreshold(),
				builder::computingThreshold);
		apply("stall.muted", stall.getMuted(), builder::muted);
		builder.sampling(properties.getSampling().isEnabled());
		builder.profile(properties.getProfile().isEnabled());
		apply("profile.window", properties.getProfile().getWindow(), builder::profileWindow);
		apply("profile.rate", properties.getProfile().getRate(), builder::profileRate);
		String evidenceFile = stall.getEvidenceFile();
		if (evidenceFile != null) {
			apply("stall.evidence-file", evidenceFile, (file) -> builder.evidenceFile(Path.of(file.strip())));
		}
		builder.bareLogFields(properties.getLog().isBareFields());
		apply("skew-after", properties.getSkewAfter(), builder::skewAfter);
		if (properties.getHealth().getStuckAfter().compareTo(stall.getThreshold()) < 0) {
			throw new InvalidConfigurationPropertyValueException("loopmonitor.health.stuck-after",
					properties.getHealth().getStuckAfter(),
					"It is below loopmonitor.stall.threshold. Give a duration of at least "
							+ stall.getThreshold().toMillis() + "ms.");
		}
		return builder;
	}

	private static <T, R> R apply(String key, T value, Function<T, R> setter) {
		try {
			return setter.apply(value);
		}
		catch (IllegalArgumentException ex) {
			throw new InvalidConfigurationPropertyValueException("loopmonitor." + key, value, ex.getMessage());
		}
	}

}
