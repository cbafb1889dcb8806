#@ CommandService commands
#@ ImagePlus (label = "First image") first
#@ ImagePlus (label = "Second image") second
#@output ImagePlus combined
#@output ImagePlus fieldMap

// Corrects two open images through the SciJava Command, and gives back two of its results.
import org.epiunwarp.imagej.CorrectCommand

// With "false", SciJava asks for none of the optional inputs and shows none of the outputs.
def done = commands.run(CorrectCommand, false, "first", first, "second", second, "smoothness", 1).get()

combined = done.getOutput("combined")
fieldMap = done.getOutput("fieldMap")
