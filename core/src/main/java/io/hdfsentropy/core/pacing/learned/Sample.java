package io.hdfsentropy.core.pacing.learned;

/** The features that were known beforehand, and the response that was then observed. */
final class Sample {
  final double[] features;
  final double response;

  Sample(double[] features, double response) {
    this.features = features;
    this.response = response;
  }
}
