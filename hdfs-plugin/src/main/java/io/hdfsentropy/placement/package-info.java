/** The three placement policies. They pass the stock policy's questions on to core. */
package io.hdfsentropy.placement;
