package dev.loopmonitor.hastur;

import java.util.List;

/**
 * The kinds of message, each with its {@code type} on the wire and its fields other than
 * {@code name}, {@code timestamp} and {@code labels}.
 */
enum Kind {

	MARK("mark", true, "value"),

	COUNTER("counter", true, "value"),

	GAUGE("gauge", true, "value"),

	COMPOUND("compound", true, "value"),

	EVENT("event", true, "subject", "body", "attn"),

	HEARTBEAT("hb_process", true, "value", "timeout"),

	LOG("log", false, "subject", "data"),

	/** A log whose subject the sender also writes to standard error. */
	WARNING("log", false, "subject", "data"),

	PROCESS("reg_process", false, "data"),

	PROCESS_INFO("info_process", false, "tag", "data"),

	AGENT_INFO("info_agent", false, "tag", "data"),

	PLUGIN("reg_pluginv1", false, "plugin", "plugin_path", "plugin_args", "interval");

	private static final Kind[] ALL = values();

	final String type;

	final boolean named;

	@SuppressWarnings("ImmutableEnumChecker")
	final List<String> fields;

	Kind(String type, boolean named, String... fields) {
		this.type = type;
		this.named = named;
		this.fields = List.of(fields);
	}

	@SuppressWarnings("EnumOrdinal")
	byte code() {
		return (byte) ordinal();
	}

	static Kind of(byte code) {
		return ALL[code];
	}

}
