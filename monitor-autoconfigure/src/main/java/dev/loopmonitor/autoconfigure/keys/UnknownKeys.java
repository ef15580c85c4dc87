package dev.loopmonitor.autoconfigure.keys;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

import dev.loopmonitor.autoconfigure.hastur.HasturProperties;
import dev.loopmonitor.autoconfigure.internal.PropertyKeys;
import dev.loopmonitor.autoconfigure.loop.LoopMonitorProperties;
import dev.loopmonitor.autoconfigure.termite.TermiteProperties;
import dev.loopmonitor.support.NearestKey;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName.Form;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.context.properties.source.IterableConfigurationPropertySource;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.core.env.Environment;
import org.springframework.core.env.SystemEnvironmentPropertySource;

/** Finds the keys under {@code loopmonitor} that the properties classes do not have. */
final class UnknownKeys {

	private static final ConfigurationPropertyName PREFIX = ConfigurationPropertyName.of("loopmonitor");

	/** Stands for every index of a list. */
	private static final String INDEX = "[0]";

	/** Only a condition reads it, so no class has it. */
	private static final String DASHBOARD_SWITCH = "loopmonitor.dashboard.enabled";

	private final List<String> values = new ArrayList<>(List.of(DASHBOARD_SWITCH));

	private final List<String> maps = new ArrayList<>();

	private UnknownKeys() {
		for (Class<?> type : List.of(LoopMonitorProperties.class, HasturProperties.class, TermiteProperties.class)) {
			add(MergedAnnotations.from(type).get(ConfigurationProperties.class).getString("prefix"),
					ResolvableType.forClass(type));
		}
	}

	private void add(String key, ResolvableType type) {
		if (Map.class.isAssignableFrom(type.toClass())) {
			this.values.add(key);
			this.maps.add(key);
		}
		else if (Collection.class.isAssignableFrom(type.toClass())) {
			this.values.add(key);
			add(key + INDEX, type.asCollection().getGeneric());
		}
		else if (PropertyKeys.isValue(type.toClass())) {
			this.values.add(key);
		}
		else {
			PropertyKeys.of(type.toClass()).forEach((child, childType) -> add(key + "." + child, childType));
		}
	}

	/** Reflects on the properties classes only if there is a key to check. */
	static void warnOfAllIn(Environment environment) {
		UnknownKeys keys = null;
		for (ConfigurationPropertySource source : ConfigurationPropertySources.get(environment)) {
			if (source instanceof IterableConfigurationPropertySource names) {
				boolean variables = source.getUnderlyingSource() instanceof SystemEnvironmentPropertySource;
				for (ConfigurationPropertyName name : names) {
					if (PREFIX.equals(name) || PREFIX.isAncestorOf(name)) {
						keys = (keys != null) ? keys : new UnknownKeys();
						keys.check(name, source.getConfigurationProperty(name), variables);
					}
				}
			}
		}
	}

	private void check(ConfigurationPropertyName name, @Nullable ConfigurationProperty property, boolean variable) {
		ConfigurationPropertyName general = withoutIndexes(name);
		if (property == null || isKnown(general, property, false) || (variable && isKnown(general, property, true))) {
			return;
		}
		String origin = (property.getOrigin() != null) ? " (" + property.getOrigin() + ")" : "";
		String warning = "The property " + name + origin + " is unknown, and has no effect. " + "The nearest is "
				+ nearest(general) + ".";
		LogFactory.getLog("dev.loopmonitor").warn(warning.replaceAll("\\p{Cc}", " "));
	}

	/** A variable may have an underscore for each dash, which reads as a dot. */
	private boolean isKnown(ConfigurationPropertyName name, ConfigurationProperty property, boolean dashesAsDots) {
		boolean emptySection = property.getValue().toString().isBlank();
		return this.values.stream()
			.map((key) -> nameOf(key, dashesAsDots))
			.anyMatch((key) -> key.equals(name) || (emptySection && name.isAncestorOf(key)))
				|| this.maps.stream().anyMatch((key) -> nameOf(key, dashesAsDots).isAncestorOf(name));
	}

	// The shared prefix is left out, so that it does not make all keys look alike.
	private String nearest(ConfigurationPropertyName name) {
		String prefix = PREFIX + ".";
		return prefix + NearestKey.nearest(PREFIX.equals(name) ? "enabled" : name.subName(1).toString(),
				this.values.stream().map((key) -> key.substring(prefix.length())).toList());
	}

	private static ConfigurationPropertyName nameOf(String key, boolean dashesAsDots) {
		return ConfigurationPropertyName.of(dashesAsDots ? key.replace('-', '.') : key);
	}

	private static ConfigurationPropertyName withoutIndexes(ConfigurationPropertyName name) {
		StringJoiner general = new StringJoiner(".");
		for (int i = 0; i < name.getNumberOfElements(); i++) {
			general.add(name.isNumericIndex(i) ? INDEX : name.getElement(i, Form.DASHED));
		}
		return ConfigurationPropertyName.adapt(general.toString().replace("." + INDEX, INDEX), '.');
	}

}
