package dev.loopmonitor.loop.internal.dispatch;

import java.util.Map;
import java.util.concurrent.Executor;

import dev.loopmonitor.loop.internal.text.Text;
import dev.loopmonitor.loop.stall.StallNotice;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.spi.LoggingEventBuilder;

/**
 * The monitor's way to the application's log. No call blocks, because the log's appender
 * may be the very thing that stalls the loops.
 */
public final class MonitorLog {

	/** A bare name can clash with a schema's. In ECS, {@code group} is an object. */
	private static final String FIELD_PREFIX = "loopmonitor.";

	private static final Logger general = LoggerFactory.getLogger("dev.loopmonitor");

	private static final Logger hotspots = LoggerFactory.getLogger("dev.loopmonitor.hotspots");

	private static final Logger pools = LoggerFactory.getLogger("dev.loopmonitor.pools");

	private static final Logger stalls = LoggerFactory.getLogger("dev.loopmonitor.stalls");

	private final SelfHealth health = new SelfHealth(this::warn);

	private final ListenerQueue<Runnable> entries;

	private final boolean bareFields;

	public MonitorLog(Executor executor) {
		this(executor, true);
	}

	public MonitorLog(Executor executor, boolean bareFields) {
		this.bareFields = bareFields;
		this.entries = new ListenerQueue<>(Runnable::run, executor, (ex) -> this.health.failed(Fault.LOG, ex));
	}

	/** Returns the counters whose failures go to this log. */
	public SelfHealth health() {
		return this.health;
	}

	public void info(String message) {
		post(() -> general.info("{}", Text.printable(message)));
	}

	public void warn(String message) {
		post(() -> general.warn("{}", Text.printable(message)));
	}

	private void warn(String message, Throwable failure) {
		post(() -> general.warn(message, failure));
	}

	public void write(StallNotice notice) {
		post(() -> {
			LoggingEventBuilder entry = notice.isWarning() ? stalls.atWarn() : stalls.atInfo();
			withFields(entry, notice.fields()).log(notice.message());
		});
	}

	/** Writes the entry of a line that keeps loops blocked. */
	public void hotspot(String message, Map<String, Object> fields) {
		post(() -> withFields(hotspots.atWarn(), fields).log(message));
	}

	/** Writes the entry of a pool that is full. */
	public void pool(String message, Map<String, Object> fields) {
		post(() -> withFields(pools.atWarn(), fields).log(message));
	}

	private LoggingEventBuilder withFields(LoggingEventBuilder entry, Map<String, Object> fields) {
		for (Map.Entry<String, Object> field : fields.entrySet()) {
			if (this.bareFields) {
				entry = entry.addKeyValue(field.getKey(), field.getValue());
			}
			entry = entry.addKeyValue(FIELD_PREFIX + field.getKey(), field.getValue());
		}
		return entry;
	}

	private void post(Runnable entry) {
		if (!this.entries.post(entry)) {
			this.health.dropped(Drop.LOG_ENTRIES, 1);
		}
	}

	/** Tries again to write the entries for which there was no thread. */
	public void resume() {
		this.entries.resume();
	}

	public boolean isIdle() {
		return this.entries.isIdle();
	}

}
