package dev.loopmonitor.autoconfigure.internal;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.AbstractBindHandler;
import org.springframework.boot.context.properties.bind.BindContext;
import org.springframework.boot.context.properties.bind.BindHandler;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.PlaceholdersResolver;
import org.springframework.boot.context.properties.bind.PropertySourcesPlaceholdersResolver;
import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertyState;
import org.springframework.boot.context.properties.source.InvalidConfigurationPropertyValueException;
import org.springframework.core.convert.ConversionException;
import org.springframework.core.env.Environment;
import org.springframework.util.ClassUtils;
import org.springframework.util.StringUtils;
import org.springframework.util.unit.DataSize;

/**
 * The rules for every value under {@code loopmonitor}. An empty value means the default,
 * an empty element of a list is left out, a duration needs a unit, a size's unit may be
 * in either case, and a value of the wrong kind gets a remedy. The entries of a map are
 * the user's data, so an empty one stays.
 */
public final class ValueBindHandler extends AbstractBindHandler {

	private static final ConfigurationPropertyName PREFIX = ConfigurationPropertyName.of("loopmonitor");

	private final PlaceholdersResolver placeholders;

	private final List<ConfigurationPropertyName> maps = new ArrayList<>();

	/** Makes a handler for one binding. */
	public ValueBindHandler(BindHandler parent, Environment environment) {
		super(parent);
		this.placeholders = new PropertySourcesPlaceholdersResolver(environment);
	}

	@Override
	public <T> @Nullable Bindable<T> onStart(ConfigurationPropertyName name, Bindable<T> target, BindContext context) {
		if (context.getDepth() == 0 && (PREFIX.equals(name) || PREFIX.isAncestorOf(name)) && isUnset(name, context)) {
			// At the top, the binder would look for every key of the class all the same.
			return null;
		}
		if (!applies(name)) {
			return super.onStart(name, target, context);
		}
		if (is(Map.class, target)) {
			this.maps.add(name);
		}
		Object value = valueOf(name, context);
		if (is(Collection.class, target) && hasOnlyEmptyElements(name, value, context)) {
			return null;
		}
		if (value != null && isBlank(value)) {
			return startEmpty(name, target, context);
		}
		if (value != null) {
			checkDurations(name, target, value);
		}
		return super.onStart(name, target, context);
	}

	private static boolean isUnset(ConfigurationPropertyName name, BindContext context) {
		for (ConfigurationPropertySource source : context.getSources()) {
			if (source.containsDescendantOf(name) != ConfigurationPropertyState.ABSENT
					|| source.getConfigurationProperty(name) != null) {
				return false;
			}
		}
		return true;
	}

	private boolean applies(ConfigurationPropertyName name) {
		return PREFIX.isAncestorOf(name) && this.maps.stream().noneMatch((map) -> map.isAncestorOf(name));
	}

	@SuppressWarnings("unchecked")
	private <T> @Nullable Bindable<T> startEmpty(ConfigurationPropertyName name, Bindable<T> target,
			BindContext context) {
		if (name.isLastElementIndexed()) {
			// A gap would end the list, so it is bound as text and removed in onSuccess.
			return (Bindable<T>) Bindable.of(String.class);
		}
		// Another file or a variable can still give keys below an empty section or map.
		for (ConfigurationPropertySource source : context.getSources()) {
			if (!PropertyKeys.isValue(target.getType().toClass()) && hasKeysBelow(source, name)) {
				return super.onStart(name, target.withBindRestrictions(Bindable.BindRestriction.NO_DIRECT_PROPERTY),
						context);
			}
		}
		return null;
	}

	private boolean hasOnlyEmptyElements(ConfigurationPropertyName name, @Nullable Object value, BindContext context) {
		if (value != null) {
			return value.toString().replace(",", "").isBlank();
		}
		for (ConfigurationPropertySource source : context.getSources()) {
			int index = 0;
			for (; source.getConfigurationProperty(element(name, index)) != null; index++) {
				if (!isBlank(resolve(source.getConfigurationProperty(element(name, index))))) {
					return false;
				}
			}
			if (hasKeysBelow(source, element(name, 0)) || hasKeysBelow(source, element(name, index))) {
				return false;
			}
			if (index > 0) {
				return true;
			}
		}
		return false;
	}

	private static void checkDurations(ConfigurationPropertyName name, Bindable<?> target, Object value) {
		boolean list = target.getType().asCollection().resolveGeneric() == Duration.class;
		if (!(list || is(Duration.class, target)) || !(value instanceof CharSequence || value instanceof Number)) {
			return;
		}
		String text = value.toString();
		try {
			for (String part : list ? StringUtils.tokenizeToStringArray(text, ",") : new String[] { text.strip() }) {
				DurationText.parse(part);
			}
		}
		catch (IllegalArgumentException ex) {
			throw new InvalidConfigurationPropertyValueException(name.toString(), value, ex.getMessage());
		}
	}

	@Override
	public @Nullable Object onSuccess(ConfigurationPropertyName name, Bindable<?> target, BindContext context,
			Object result) {
		if (applies(name) && result instanceof List<?> list) {
			return super.onSuccess(name, target, context,
					list.stream().filter((element) -> !isBlank(element)).collect(Collectors.toList()));
		}
		return super.onSuccess(name, target, context, result);
	}

	@Override
	public @Nullable Object onFailure(ConfigurationPropertyName name, Bindable<?> target, BindContext context,
			Exception error) throws Exception {
		Object value = (applies(name) && error instanceof ConversionException) ? valueOf(name, context) : null;
		if (value == null) {
			return super.onFailure(name, target, context, error);
		}
		DataSize size = is(DataSize.class, target) ? sizeInAnyCase(value) : null;
		if (size != null) {
			return size;
		}
		String yaml = (value instanceof Boolean) ? " YAML reads off, no, on and yes as false and true." : "";
		throw new InvalidConfigurationPropertyValueException(name.toString(), value, remedy(name, target) + yaml);
	}

	private static @Nullable DataSize sizeInAnyCase(Object value) {
		try {
			return DataSize.parse(value.toString().toUpperCase(Locale.ROOT));
		}
		catch (IllegalArgumentException ex) {
			return null;
		}
	}

	private static String remedy(ConfigurationPropertyName name, Bindable<?> target) {
		Class<?> type = ClassUtils.resolvePrimitiveIfNecessary(target.getType().toClass());
		Class<?> element = target.getType().asCollection().getGeneric().toClass();
		if (type == Duration.class || element == Duration.class) {
			return "Give a duration, as in 50ms or 60s, or leave it empty for the default."
					+ " A feature is switched off by its own property 'enabled', as in loopmonitor.enabled=false.";
		}
		if (type == Boolean.class) {
			return "Give true or false.";
		}
		if (type == DataSize.class) {
			return "Give a whole number and a unit, as in 10MB. The units are B, KB, MB, GB and TB.";
		}
		if (Number.class.isAssignableFrom(type)) {
			return "Give a whole number.";
		}
		if (is(Map.class, target)) {
			return "It is a map. Give each entry a key of its own, as in " + name + ".name=value.";
		}
		if (is(Collection.class, target)) {
			return PropertyKeys.isValue(element) ? "It is a list. Give its values with commas between them."
					: "It is a list of sections. Give each one's keys, as in " + name + "[0]." + firstKey(element)
							+ "=...";
		}
		return PropertyKeys.isValue(type) ? "Give it as text in quotes."
				: "It is a section, and takes no value. Give the keys below it, as in " + name + "." + firstKey(type)
						+ "=...";
	}

	private static String firstKey(Class<?> section) {
		return PropertyKeys.of(section).keySet().stream().findFirst().orElse("key");
	}

	private @Nullable Object valueOf(ConfigurationPropertyName name, BindContext context) {
		for (ConfigurationPropertySource source : context.getSources()) {
			ConfigurationProperty property = source.getConfigurationProperty(name);
			if (property != null) {
				return resolve(property);
			}
			// A list given by index here hides one given as text further down.
			if (source.getConfigurationProperty(element(name, 0)) != null || hasKeysBelow(source, element(name, 0))) {
				return null;
			}
		}
		return null;
	}

	private @Nullable Object resolve(@Nullable ConfigurationProperty property) {
		return (property != null) ? this.placeholders.resolvePlaceholders(property.getValue()) : null;
	}

	private static boolean hasKeysBelow(ConfigurationPropertySource source, ConfigurationPropertyName name) {
		return source.containsDescendantOf(name) == ConfigurationPropertyState.PRESENT;
	}

	private static ConfigurationPropertyName element(ConfigurationPropertyName list, int index) {
		return list.append("[" + index + "]");
	}

	private static boolean isBlank(@Nullable Object value) {
		return value == null || (value instanceof CharSequence text && !StringUtils.hasText(text));
	}

	private static boolean is(Class<?> type, Bindable<?> target) {
		return type.isAssignableFrom(target.getType().toClass());
	}

}
