/** The balancer's flags and settings, read and checked. */
package io.hdfsentropy.balancer.options;
