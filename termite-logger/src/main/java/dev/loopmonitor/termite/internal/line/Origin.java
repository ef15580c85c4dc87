package dev.loopmonitor.termite.internal.line;

import java.util.LinkedHashMap;
import java.util.Map;

import org.jspecify.annotations.Nullable;

/**
 * What all the events of one logger have in common.
 *
 * @param owner identifies the logger, and is the same for all its views
 * @param fields the default fields, which nobody changes
 * @param namesApplication whether the caller chose the application
 * @param namesComponent whether the caller chose the component, or chose to have none
 */
public record Origin(Object owner, String application, @Nullable String component, Map<String, @Nullable Object> fields,
		boolean namesApplication, boolean namesComponent) {

	public Origin(Object owner, String application, @Nullable String component, Map<String, @Nullable Object> fields) {
		this(owner, application, component, fields, false, false);
	}

	public Origin withApplication(String name) {
		return new Origin(this.owner, name, this.component, this.fields, true, this.namesComponent);
	}

	public Origin withComponent(@Nullable String name) {
		return new Origin(this.owner, this.application, name, this.fields, this.namesApplication, true);
	}

	/** Returns the origin of an event that is passed on to another logger. */
	public Origin passedTo(Origin next) {
		return new Origin(next.owner, this.namesApplication ? this.application : next.application,
				(this.namesComponent || this.component != null) ? this.component : next.component,
				overlay(next.fields, this.fields), this.namesApplication, this.namesComponent);
	}

	/** Merges one level deep, with keys in the order in which they are first seen. */
	public static Map<String, @Nullable Object> overlay(Map<String, @Nullable Object> weak,
			Map<String, @Nullable Object> strong) {
		if (weak.isEmpty() || strong.isEmpty()) {
			return weak.isEmpty() ? strong : weak;
		}
		Map<String, @Nullable Object> merged = new LinkedHashMap<>(weak);
		merged.putAll(strong);
		return merged;
	}

}
