package io.routebox.document;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Parse;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;

/**
 * Builds {@link YamlNode} trees from parser events. Tags never create objects, and an alias counts
 * as all that it stands for, so a small text cannot unfold into a huge or deep value.
 */
final class YamlReader {
  private static final int MAX_DEPTH = 64;
  private static final int MAX_VALUES = 1_000_000;

  private record Anchored(YamlNode node, int values, int height) {}

  private final String source;
  private final boolean yaml11;

  /** Where the text ends, if that is in the middle of a line. */
  private final int openEnd;

  private final Iterator<Event> events;
  private final Map<String, Anchored> anchors = new HashMap<>();
  private int values;
  private int deepest;

  private YamlReader(String source, String text, boolean yaml11, Iterator<Event> events) {
    this.openEnd = text.equals(text.stripTrailing()) ? text.codePointCount(0, text.length()) : -1;
    this.yaml11 = yaml11;
    this.source = source;
    this.events = events;
  }

  static List<YamlNode> read(String source, String text, boolean yaml11) {
    String body = text.startsWith("\uFEFF") ? text.substring(1) : text;
    // JSON may be indented with tabs, which YAML forbids. Its strings hold no raw tab.
    if (body.stripLeading().startsWith("{")) {
      body = body.replace('\t', ' ');
    }
    // One buffer for the whole text: refilling it makes long values quadratic.
    LoadSettings settings =
        LoadSettings.builder()
            .setCodePointLimit(Integer.MAX_VALUE)
            .setBufferSize(body.length() + 2)
            .build();
    try {
      return new YamlReader(source, body, yaml11, new Parse(settings).parseString(body).iterator())
          .documents();
    } catch (MarkedYamlEngineException e) {
      throw error(
          source,
          e.getProblemMark(),
          "not valid YAML: "
              + e.getProblem()
              + (body.contains(":\u00A0")
                  ? " (a colon is followed by a no-break space, which YAML does not take for a space)"
                  : ""));
    } catch (YamlEngineException | IllegalArgumentException e) {
      throw new DocumentException(source, "not valid YAML: " + e.getMessage());
    }
  }

  private List<YamlNode> documents() {
    List<YamlNode> documents = new ArrayList<>();
    while (events.hasNext()) {
      if (events.next() instanceof NodeEvent start) {
        YamlNode document = node(start, 0);
        if (!document.isNull()) {
          documents.add(document);
        }
      }
    }
    return documents;
  }

  private YamlNode node(NodeEvent event, int depth) {
    if (event instanceof AliasEvent alias) {
      Anchored target = anchors.get(alias.getAlias().getValue());
      if (target == null) {
        throw error(
            source,
            event.getStartMark(),
            "'*"
                + alias.getAlias()
                + "' names no earlier anchor; put quotes around a value that starts with *");
      }
      count(event, target.values(), depth + target.height());
      return target.node();
    }
    int valuesBefore = values;
    int deepestBefore = deepest;
    deepest = depth;
    count(event, 1, depth);
    Optional<Mark> mark = event.getStartMark();
    YamlNode node = new YamlNode(source, line(mark), column(mark), content(event, depth));
    Anchored anchored = new Anchored(node, values - valuesBefore, deepest - depth);
    event.getAnchor().ifPresent(anchor -> anchors.put(anchor.getValue(), anchored));
    deepest = Math.max(deepest, deepestBefore);
    return node;
  }

  private YamlNode.Content content(NodeEvent event, int depth) {
    if (event instanceof ScalarEvent scalar) {
      String tag = scalar.getTag().orElse("");
      return yaml11
          ? scalar11(scalar, tag)
          : new YamlNode.Scalar(scalar.getValue(), scalar.isPlain() && tag.isEmpty(), "");
    }
    List<YamlNode> children = new ArrayList<>();
    while (events.next() instanceof NodeEvent child) {
      children.add(node(child, depth + 1));
    }
    return event.getEventId() == Event.ID.SequenceStart
        ? new YamlNode.Sequence(List.copyOf(children))
        : mapping(children);
  }

  private YamlNode.Scalar scalar11(ScalarEvent scalar, String tag) {
    String value = Yaml11.restoreEscapes(scalar.getValue(), scalar.isDQuoted());
    // YAML 1.2 ends a block with a line feed even if the text has none.
    boolean added =
        (scalar.isLiteral() || scalar.isFolded())
            && value.endsWith("\n")
            && scalar.getEndMark().filter(end -> end.getIndex() == openEnd).isPresent();
    return new YamlNode.Scalar(
        added ? value.substring(0, value.length() - 1) : value,
        tag.isEmpty() ? scalar.isPlain() : tag.equals("!"),
        tag.replace("tag:yaml.org,2002:", ""));
  }

  private YamlNode.Mapping mapping(List<YamlNode> keysAndValues) {
    YamlNode.Mapping mapping = new YamlNode.Mapping(new LinkedHashMap<>(), new LinkedHashMap<>());
    List<YamlNode> merged = new ArrayList<>();
    for (int i = 0; i < keysAndValues.size(); i += 2) {
      YamlNode key = keysAndValues.get(i);
      YamlNode value = keysAndValues.get(i + 1);
      if (yaml11 && (key.isMap() || key.isList())) {
        continue;
      }
      if (key.text().equals("<<") && (!yaml11 || key.scalar().plain())) {
        merged.addAll(value.isMap() ? List.of(value) : value.list());
      } else if (mapping.keys().put(key.text(), key) == null || yaml11) {
        mapping.values().put(key.text(), value);
      } else {
        throw key.error("the key '" + Text.shorten(key.text(), 60) + "' is given twice");
      }
    }
    for (YamlNode other : merged) {
      other.mapping().keys().forEach(mapping.keys()::putIfAbsent);
      other.mapping().values().forEach(mapping.values()::putIfAbsent);
    }
    return mapping;
  }

  private void count(Event event, int added, int depth) {
    values += added;
    deepest = Math.max(deepest, depth);
    if (depth > MAX_DEPTH) {
      throw error(source, event.getStartMark(), "nested more than " + MAX_DEPTH + " levels deep");
    }
    if (values > MAX_VALUES) {
      throw error(
          source,
          event.getStartMark(),
          "holds more than " + MAX_VALUES + " values, counting what aliases stand for");
    }
  }

  private static DocumentException error(String source, Optional<Mark> mark, String reason) {
    return new DocumentException(source, line(mark), column(mark), reason);
  }

  private static int line(Optional<Mark> mark) {
    return mark.map(at -> at.getLine() + 1).orElse(0);
  }

  private static int column(Optional<Mark> mark) {
    return mark.map(at -> at.getColumn() + 1).orElse(0);
  }
}
