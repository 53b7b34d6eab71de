package org.canbench.ui.eds;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.canbench.model.Access;
import org.canbench.model.DataType;
import org.canbench.model.file.Problem;
import org.canbench.ui.Colours;
import org.eclipse.nebula.widgets.nattable.config.CellConfigAttributes;
import org.eclipse.nebula.widgets.nattable.config.IConfigRegistry;
import org.eclipse.nebula.widgets.nattable.config.IConfiguration;
import org.eclipse.nebula.widgets.nattable.config.IEditableRule;
import org.eclipse.nebula.widgets.nattable.data.convert.DefaultBooleanDisplayConverter;
import org.eclipse.nebula.widgets.nattable.data.validate.DataValidator;
import org.eclipse.nebula.widgets.nattable.data.validate.ValidationFailedException;
import org.eclipse.nebula.widgets.nattable.edit.EditConfigAttributes;
import org.eclipse.nebula.widgets.nattable.edit.action.KeyEditAction;
import org.eclipse.nebula.widgets.nattable.edit.action.MouseEditAction;
import org.eclipse.nebula.widgets.nattable.edit.editor.AbstractEditErrorHandler;
import org.eclipse.nebula.widgets.nattable.edit.editor.CheckBoxCellEditor;
import org.eclipse.nebula.widgets.nattable.edit.editor.ComboBoxCellEditor;
import org.eclipse.nebula.widgets.nattable.edit.editor.ICellEditor;
import org.eclipse.nebula.widgets.nattable.grid.GridRegion;
import org.eclipse.nebula.widgets.nattable.layer.ILayer;
import org.eclipse.nebula.widgets.nattable.painter.cell.CheckBoxPainter;
import org.eclipse.nebula.widgets.nattable.style.CellStyleAttributes;
import org.eclipse.nebula.widgets.nattable.style.DisplayMode;
import org.eclipse.nebula.widgets.nattable.style.HorizontalAlignmentEnum;
import org.eclipse.nebula.widgets.nattable.style.Style;
import org.eclipse.nebula.widgets.nattable.ui.binding.UiBindingRegistry;
import org.eclipse.nebula.widgets.nattable.ui.matcher.CellEditorMouseEventMatcher;
import org.eclipse.nebula.widgets.nattable.ui.matcher.CellPainterMouseEventMatcher;
import org.eclipse.nebula.widgets.nattable.ui.matcher.KeyEventMatcher;
import org.eclipse.nebula.widgets.nattable.ui.matcher.LetterOrDigitKeyEventMatcher;
import org.eclipse.nebula.widgets.nattable.ui.matcher.MouseEventMatcher;
import org.eclipse.swt.SWT;
import org.eclipse.swt.graphics.Color;

/**
 * The cell editors of the dictionary, the keys and clicks that open them, and the marks of faults.
 */
final class DictionaryEditing implements IConfiguration {
  static final String EDITABLE = "EDITABLE";
  static final String FLAG = "FLAG";

  private final BiFunction<Integer, Integer, Function<String, Optional<String>>> objections;
  private final Consumer<String> onRefusal;

  /** {@code objections} gives, for a column and a row, why a typed text cannot be taken. */
  DictionaryEditing(
      BiFunction<Integer, Integer, Function<String, Optional<String>>> objections,
      Consumer<String> onRefusal) {
    this.objections = objections;
    this.onRefusal = onRefusal;
  }

  @Override
  public void configureLayer(ILayer layer) {
    // The layers need nothing of their own.
  }

  @Override
  public void configureRegistry(IConfigRegistry registry) {
    registry.registerConfigAttribute(
        EditConfigAttributes.CELL_EDITABLE_RULE,
        IEditableRule.ALWAYS_EDITABLE,
        DisplayMode.EDIT,
        EDITABLE);
    choices(
        registry,
        DictionaryColumn.TYPE,
        Arrays.stream(DataType.values()).map(DataType::name).toList());
    choices(
        registry,
        DictionaryColumn.ACCESS,
        Arrays.stream(Access.values()).map(Access::toString).toList());
    registry.registerConfigAttribute(
        EditConfigAttributes.CELL_EDITOR, new CheckBoxCellEditor(), DisplayMode.EDIT, FLAG);
    registry.registerConfigAttribute(
        CellConfigAttributes.CELL_PAINTER, new CheckBoxPainter(), DisplayMode.NORMAL, FLAG);
    registry.registerConfigAttribute(
        CellConfigAttributes.DISPLAY_CONVERTER,
        new DefaultBooleanDisplayConverter(),
        DisplayMode.NORMAL,
        FLAG);
    Style centred = new Style();
    centred.setAttributeValue(
        CellStyleAttributes.HORIZONTAL_ALIGNMENT, HorizontalAlignmentEnum.CENTER);
    registry.registerConfigAttribute(
        CellConfigAttributes.CELL_STYLE, centred, DisplayMode.NORMAL, FLAG);
    registry.registerConfigAttribute(
        EditConfigAttributes.DATA_VALIDATOR,
        new DataValidator() {
          @Override
          public boolean validate(int column, int row, Object typed) {
            objections
                .apply(column, row)
                .apply(Objects.toString(typed, ""))
                .ifPresent(
                    objection -> {
                      throw new ValidationFailedException(objection);
                    });
            return true;
          }
        },
        DisplayMode.EDIT,
        EDITABLE);
    registry.registerConfigAttribute(
        EditConfigAttributes.VALIDATION_ERROR_HANDLER,
        new AbstractEditErrorHandler(null) {
          // No dialog: it would take the focus, which commits the cell once more.
          @Override
          public void displayError(ICellEditor editor, IConfigRegistry any, Exception objection) {
            editor.getEditorControl().setBackground(Colours.tint(0xFF0000));
            onRefusal.accept(objection.getMessage());
          }
        },
        DisplayMode.EDIT,
        EDITABLE);
    shade(registry, Problem.Severity.ERROR, Colours.of(0xFFCDC8, 0x6B2A26));
    shade(registry, Problem.Severity.WARNING, Colours.of(0xFFF0B8, 0x5C4E1A));
  }

  private static void choices(
      IConfigRegistry registry, DictionaryColumn column, List<String> choices) {
    registry.registerConfigAttribute(
        EditConfigAttributes.CELL_EDITOR,
        new ComboBoxCellEditor(choices, 10),
        DisplayMode.EDIT,
        column.name());
  }

  private static void shade(IConfigRegistry registry, Problem.Severity severity, Color colour) {
    Style style = new Style();
    style.setAttributeValue(CellStyleAttributes.BACKGROUND_COLOR, colour);
    registry.registerConfigAttribute(
        CellConfigAttributes.CELL_STYLE, style, DisplayMode.NORMAL, severity.name());
  }

  @Override
  public void configureUiBindings(UiBindingRegistry bindings) {
    bindings.registerDoubleClickBinding(
        new CellEditorMouseEventMatcher(GridRegion.BODY), new MouseEditAction());
    bindings.registerFirstSingleClickBinding(
        new CellPainterMouseEventMatcher(
            GridRegion.BODY, MouseEventMatcher.LEFT_BUTTON, CheckBoxPainter.class),
        new MouseEditAction());
    Stream.of(
            new KeyEventMatcher(SWT.NONE, SWT.F2),
            new KeyEventMatcher(SWT.NONE, SWT.SPACE),
            new LetterOrDigitKeyEventMatcher(),
            new LetterOrDigitKeyEventMatcher(SWT.MOD2))
        .forEach(key -> bindings.registerKeyBinding(key, new KeyEditAction()));
  }
}
