/** The report: one HTML file that opens offline. Java reduces the draws to what the plots need, and D3 draws them. */
@Internal
@NullMarked
package io.zhat.report;

import io.zhat.Internal;
import org.jspecify.annotations.NullMarked;
