package dev.loopmonitor.hastur;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

import dev.loopmonitor.support.AsyncQueue;
import dev.loopmonitor.support.Snapshot;
import org.jspecify.annotations.Nullable;

/**
 * One call, as it waits in the queue. For a numeric counter or gauge it is all that the
 * caller allocates, so it is packed into 56 bytes, and all assembly is left to the
 * sender.
 */
final class Message implements AsyncQueue.Item {

	/** The field that numbers the datagrams. */
	static final String PACKET = "client_pkt";

	static final long PID = ProcessHandle.current().pid();

	private static final int OWN_BYTES = 96;

	private static final int QUOTED_CODE_POINTS = 200;

	private final byte kind;

	/**
	 * Whether {@link #time} is microseconds since the epoch, or
	 * {@link UniqueTimestamps#ticks}.
	 */
	final boolean absolute;

	final long time;

	final long threadId;

	private final long number;

	private final String name;

	private final Body body;

	final Labels labels;

	final Identity identity;

	Message(Kind kind, String name, long number, Body body, boolean absolute, long time, Labels labels,
			Identity identity) {
		this.kind = kind.code();
		this.name = name;
		this.number = number;
		this.body = body;
		this.absolute = absolute;
		this.time = time;
		this.labels = labels;
		this.identity = identity;
		this.threadId = Thread.currentThread().getId();
	}

	@Override
	public long bytes() {
		return (long) OWN_BYTES + this.name.length() + this.body.bytes + this.labels.bytes;
	}

	Kind kind() {
		return Kind.of(this.kind);
	}

	String fullName() {
		return this.identity.prefix().isEmpty() ? this.name : this.identity.prefix() + this.name;
	}

	/** Tells whether this is a numeric counter or gauge whose labels need no merging. */
	boolean isPlainNumber() {
		Map<String, @Nullable Object> defaults = this.identity.defaults();
		return (this.body == Body.LONG || this.body == Body.DOUBLE) && this.labels.replaceNothing(defaults)
				&& (defaults.isEmpty() || Labels.AUTOMATIC.stream().noneMatch(defaults::containsKey));
	}

	/** Assembles the JSON object. */
	Map<String, @Nullable Object> fields(long micros) {
		Snapshot.Problem problem = (this.body.problem != null) ? this.body.problem : this.labels.problem;
		if (problem != null) {
			throw new UnsendableException(problem);
		}
		Kind kind = kind();
		Map<String, @Nullable Object> fields = new LinkedHashMap<>();
		fields.put("type", kind.type);
		if (kind.named) {
			fields.put("name", fullName());
		}
		for (int i = 0; i < kind.fields.size(); i++) {
			fields.put(kind.fields.get(i), value(i));
		}
		if (kind == Kind.EVENT) {
			fields.put("attn", flatten(fields.get("attn"), new ArrayList<>()));
		}
		Map<String, @Nullable Object> labels = commonLabels();
		this.labels.putInto(labels);
		fields.put("timestamp", micros);
		fields.put("labels", labels);
		return fields;
	}

	/**
	 * Assembles the log that stands in for this message. It leaves out the call's own
	 * labels, which may be what was wrong.
	 */
	Map<String, @Nullable Object> failureLog(String reason, long micros) {
		Map<String, @Nullable Object> fields = new LinkedHashMap<>();
		fields.put("type", Kind.LOG.type);
		fields.put("subject", "Could not send " + describe() + ": " + Body.cut(reason, QUOTED_CODE_POINTS));
		fields.put("data", Map.of());
		fields.put("timestamp", micros);
		fields.put("labels", commonLabels());
		return fields;
	}

	String describe() {
		return "the " + kind().type + " message"
				+ (kind().named ? " \"" + Body.cut(fullName(), QUOTED_CODE_POINTS) + "\"" : "");
	}

	@Nullable Object value(int index) {
		if (this.body == Body.LONG) {
			return this.number;
		}
		if (this.body == Body.DOUBLE) {
			return Double.longBitsToDouble(this.number);
		}
		return this.body.values[index];
	}

	private Map<String, @Nullable Object> commonLabels() {
		Map<String, @Nullable Object> labels = new LinkedHashMap<>(this.identity.defaults());
		labels.put("pid", PID);
		labels.put("tid", this.threadId);
		labels.put("app", this.identity.app());
		return labels;
	}

	private static List<@Nullable Object> flatten(@Nullable Object value, List<@Nullable Object> flat) {
		if (value instanceof List<?> list) {
			list.forEach((element) -> flatten(element, flat));
		}
		else {
			flat.add(value);
		}
		return flat;
	}

}
