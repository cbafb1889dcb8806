package org.epiunwarp.imagej.view;

import com.google.gson.JsonObject;
import ij.ImagePlus;
import ij.process.LUT;
import java.util.Arrays;
import java.util.List;
import org.epiunwarp.Correction;
import org.epiunwarp.ProgressListener;
import org.epiunwarp.Warp;
import org.epiunwarp.format.text.Sidecar;
import org.epiunwarp.imagej.image.Metadata;
import org.epiunwarp.imagej.image.NewStack;
import org.epiunwarp.imagej.image.OpenScan;
import org.epiunwarp.imagej.macro.OpenPair;
import org.epiunwarp.job.ProgressSpan;
import org.epiunwarp.job.correct.FieldRecord;
import org.epiunwarp.job.pair.Acquisition;
import org.epiunwarp.job.pair.ScanPair;
import org.epiunwarp.remark.Numbers;
import org.epiunwarp.report.ColourMap;
import org.epiunwarp.scan.Geometry;
import org.epiunwarp.scan.Reorientation;
import org.epiunwarp.scan.Series;
import org.epiunwarp.scan.Volumes;

/** A correction as images that are ready to read. None is shown yet. */
public final class Results {
  private static final String MARK = "epiunwarp.result";

  public final ImagePlus first;
  public final ImagePlus second;
  public final ImagePlus combined;
  public final ImagePlus field;
  public final ImagePlus convergence;
  public final ImagePlus comparison;

  public Results(OpenPair open, ScanPair pair, Correction correction, ProgressListener listener) {
    OpenScan grid = open.first;
    String stem = grid.stem();
    float[] firstAfter = Volumes.values(correction.firstCorrected());
    float[] secondAfter = Volumes.values(correction.secondCorrected());
    first =
        corrected(
                pair.firstSeries(),
                firstAfter,
                correction.firstWarp(),
                new ProgressSpan(listener, 0, 0.5))
            .imageLike(stem + " corrected", grid.metadata, grid, grid);
    second =
        corrected(
                pair.secondSeries(),
                secondAfter,
                correction.secondWarp(),
                new ProgressSpan(listener, 0.5, 1))
            .imageLike(open.second.stem() + " corrected", secondMetadata(open), grid, open.second);
    combined =
        NewStack.of(pair.geometry, Volumes.values(correction.combined()))
            .imageLike(stem + " combined", Metadata.NONE, grid, grid);
    field = fieldMap(grid, pair, correction);
    convergence = LivePlot.of(stem + " convergence", correction.history());
    comparison =
        new Comparison(pair, firstAfter, secondAfter, correction.gain())
            .image(stem + " before and after", grid);
    all().forEach(Results::mark);
    listener.progress(1, "Done");
  }

  public List<ImagePlus> all() {
    return Arrays.asList(first, second, combined, field, convergence, comparison);
  }

  /** Keeps an image from being preselected as an input. */
  public static ImagePlus mark(ImagePlus image) {
    image.setProperty(MARK, true);
    return image;
  }

  public static boolean isResult(ImagePlus image) {
    return image.getProperty(MARK) != null;
  }

  private static NewStack corrected(
      Series series, float[] mean, Warp warp, ProgressListener listener) {
    Geometry geometry = series.geometry();
    return series.volumes() == 1
        ? NewStack.of(geometry, mean)
        : NewStack.of(
            series, raw -> Volumes.values(warp.apply(Volumes.image(raw, geometry))), listener);
  }

  /** Directions refer to the stored order, and the second's result is stored like the first. */
  private static Metadata secondMetadata(OpenPair open) {
    return Reorientation.require(open.second, open.first).isIdentity()
        ? open.second.metadata
        : new Metadata(Sidecar.EMPTY, open.second.metadata.bval, null, null);
  }

  private static ImagePlus fieldMap(OpenScan grid, ScanPair pair, Correction correction) {
    Acquisition acquisition = pair.acquisition;
    float[] displacement = Volumes.values(correction.displacement());
    float[] values = acquisition.hasReadouts() ? acquisition.toHz(displacement) : displacement;
    String unit = acquisition.hasReadouts() ? "Hz" : "voxels";
    JsonObject sidecar = new JsonObject();
    sidecar.addProperty("Units", unit);
    String title = grid.stem() + " field map";
    Metadata metadata =
        new Metadata(
            Sidecar.of(title, sidecar), null, null, new FieldRecord(acquisition, correction));
    ImagePlus image = NewStack.of(pair.geometry, values).imageLike(title, metadata, grid, grid);
    image.getCalibration().setValueUnit(unit);
    double limit = Double.parseDouble(Numbers.text(NewStack.bright(values), 2));
    image.setLut(new LUT(ColourMap.DIVERGING.colorModel(), -limit, limit));
    image.setDisplayRange(-limit, limit);
    return image;
  }
}
