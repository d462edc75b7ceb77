//! What it is to break a rule, in a few words.

use pixelproof_oracle::Rule::{self, *};

/// What makes a call illegal, by the rule of its error.
pub(super) fn offence(rule: Rule) -> &'static str {
    match rule {
        MapPowerOfTwo => "a size that is not a power of two",
        MapSizeRange => "a size out of range",
        MapEnum | StoreEnum | TransferEnum => "an unknown name",
        StoreValue => "a value out of range",
        PixelsEnum => "an illegal format or type",
        PixelsMismatch => "a packed type with the wrong format",
        PixelsSize => "a negative size",
        PixelsVisual => "a format of the other colour mode",
        BufferAlignment => "a misaligned offset",
        BufferBounds => "an access past the buffer's end",
        RobustSize => "a bufSize that is too small",
        StackErrors => "a full or an empty stack",
        FramebufferErrors => "a missing attachment",
        ImagingErrors => "a bad target, width or format",
        BeginEnd => "a misplaced call",
        ErrorFlags => "the first of several illegal calls",
        _ => "an illegal call",
    }
}

pub(super) fn dispute(rule: Rule) -> &'static str {
    match rule {
        MapIndexQuery => "returns neither the index nor the scaled value",
        ShiftOffset | LookupStencil | PackIndex | PackType => "cuts indices to the buffer's depth",
        CopyOverlap => "copies what it has just written, where it overlaps its source",
        _ => "gives a value that the sources dispute",
    }
}

/// `settings` is the state that the failure needs, if any.
pub(super) fn breach(rule: Rule, settings: &str) -> String {
    match rule {
        StoreInapplicable
        | TransferInapplicable
        | MapIgnoresModes
        | BitsIgnoreTransfer
        | TextureQueryIgnoresTransfer
        | StippleOnlyPolygons
            if !settings.is_empty() =>
        {
            return format!("wrongly applies {settings}");
        }
        NoSideEffect => "changes state for a call that it must refuse",
        StateInitial | MapInitial | StippleInitial => "is wrong even in the initial state",
        StateQuery | StoreState | TransferState => "does not keep the value that was set",
        SetConversion => "converts its argument wrongly",
        QueryConversion => "converts the state wrongly",
        MapLimit => "gives a wrong limit",
        MapSize => "gives a wrong size",
        MapIndependent => "changes another map",
        MapColor | MapIndex | MapFraction => "does not keep the entries that were set",
        MapEndpoints => "does not convert 0.0 and 1.0 exactly",
        MapClamp => "does not clamp entries",
        MapIndexQuery => "returns neither the index nor the scaled value",
        StipplePattern => "does not keep the pattern that was set",
        PolygonFill | StippleDraw | DrawPlacement | BitmapDraw | Zoom => "covers the wrong pixels",
        RasterInvalid => "draws at an invalid raster position",
        BitmapAdvance => "goes to the wrong place",
        TextureBase => "keeps the wrong components",
        UnpackType | PackType => "converts its type wrongly",
        UnpackFormat | PackFormat => "mixes up the components",
        UnpackSigned | PackSigned => "converts signed values by the wrong formula",
        UnpackPacked | PackPacked => "misplaces the fields of a packed type",
        UnpackBitmap | PackBitmap => "gets the bit of an index wrong",
        PackLuminance => "sums luminance wrongly",
        PackIndex => "masks indices wrongly",
        UnpackSwap | PackSwap => "swaps the wrong bytes",
        UnpackLsb | PackLsb => "has bits in the wrong order",
        FragmentTests => "lets the wrong fragments through",
        ScaleBias | DepthScaleBias | ImagingScaleBias => "scales or biases wrongly",
        TransferClamp => "clamps wrongly",
        ShiftOffset => "gets shifted or offset indices wrong",
        LookupColor | LookupIndex | LookupStencil | LookupIndexToRgba => "looks up the wrong entry",
        ImagingTable => "looks up the wrong entry of a colour table",
        ImagingConvolution => "convolves wrongly",
        ImagingStatistics => "counts or discards the wrong pixels",
        TextureGenerated => "generates wrong mipmaps",
        BufferUnpack | BufferPack | BufferContents => "uses the wrong bytes of its buffer",
        CurrentState => "uses the state or data of its previous call",
        StackServer | StackClient => "leaves the wrong state",
        ListCompile => "takes effect when it is only compiled",
        ListImmediate => "does not run at once",
        ListReplay => "does not do what it does directly",
        ListRunState => "uses the state of when it was compiled",
        ListCapture => "does not keep the data that it was compiled with",
        _ => "gives wrong values",
    }
    .into()
}
