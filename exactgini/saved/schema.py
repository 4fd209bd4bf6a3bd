"""The version and the keys of result JSON. docs/commands.md describes each."""

FORMAT = 1
BOUNDS_KEYS = {"table", "lower", "upper", "fine_upper", "slopes", "splits", "attained"}
OUTER_KEYS = {"outer_lower", "outer_upper", "intervals", "outer_parts"}
